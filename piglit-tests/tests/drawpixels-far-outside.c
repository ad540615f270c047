/* SPDX-License-Identifier: MIT */

/**
 * @file drawpixels-far-outside.c
 *
 * An image whose position is far beyond the window covers none of its
 * pixels (OpenGL 4.6 compatibility profile, section 18.1).
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const float white[] = {1, 1, 1, 1};
static const float black[] = {0, 0, 0, 1};

enum piglit_result
piglit_display(void)
{
	bool pass;

	glClear(GL_COLOR_BUFFER_BIT);
	glWindowPos2f(4294967296.0f, 8);
	glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, white);
	pass = piglit_probe_rect_rgb(0, 0, piglit_width, piglit_height,
				     black);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
}
