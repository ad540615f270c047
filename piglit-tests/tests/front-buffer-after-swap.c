/* SPDX-License-Identifier: MIT */

/**
 * @file front-buffer-after-swap.c
 *
 * A swap makes the contents of the back buffer those of the front buffer
 * (GLX 1.4, section 3.3.10), also when the front buffer has been used
 * before.
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;
	config.requires_displayed_window = true;

PIGLIT_GL_TEST_CONFIG_END

static const float green[] = {0, 1, 0, 1};

enum piglit_result
piglit_display(void)
{
	bool pass;

	glDrawBuffer(GL_FRONT);
	glClearColor(0, 0, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glFinish();

	glDrawBuffer(GL_BACK);
	glClearColor(0, 1, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	piglit_swap_buffers();

	glReadBuffer(GL_FRONT);
	pass = piglit_probe_rect_rgb(0, 0, piglit_width, piglit_height,
				     green);

	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
}
