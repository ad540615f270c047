/* SPDX-License-Identifier: MIT */

/**
 * @file accum-stored-values.c
 *
 * Without GL_FRAMEBUFFER_SRGB, the accumulation buffer works on the values
 * that are stored (OpenGL 4.6 compatibility profile, section 17.4.5), also
 * in a window that is capable of sRGB.
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual = PIGLIT_GL_VISUAL_RGBA |
			       PIGLIT_GL_VISUAL_DOUBLE |
			       PIGLIT_GL_VISUAL_ACCUM;
	config.requires_displayed_window = true;

PIGLIT_GL_TEST_CONFIG_END

enum piglit_result
piglit_display(void)
{
	static const float grey[] = {0.5, 0.5, 0.5};
	bool pass;

	glClearColor(1, 1, 1, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glAccum(GL_LOAD, 0.5);
	glAccum(GL_RETURN, 1);
	pass = piglit_probe_pixel_rgb(8, 8, grey);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
}
