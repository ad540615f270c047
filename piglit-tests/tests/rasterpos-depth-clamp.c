/* SPDX-License-Identifier: MIT */

/**
 * @file rasterpos-depth-clamp.c
 *
 * With depth clamping, the z of a raster position beyond the far plane is
 * clamped to the depth range, and its w is left alone (OpenGL 4.6
 * compatibility profile, section 14.7).
 */

#include "piglit-util-gl.h"
#include "raster-util.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

enum piglit_result
piglit_display(void)
{
	const float expected[] = {piglit_width / 2.0f, piglit_height / 2.0f,
				  0.75, 1};
	bool pass;

	glRasterPos3f(0, 0, 3);
	pass = check_state(GL_CURRENT_RASTER_POSITION, 4, expected);

	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	piglit_require_extension("GL_ARB_depth_clamp");
	glEnable(GL_DEPTH_CLAMP);
	glDepthRange(0.25, 0.75);
}
