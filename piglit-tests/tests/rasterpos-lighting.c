/* SPDX-License-Identifier: MIT */

/**
 * @file rasterpos-lighting.c
 *
 * A raster position is lit as any vertex is (OpenGL 4.6 compatibility
 * profile, section 14.7): in eye space, and with its normal normalized if
 * GL_NORMALIZE is on.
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
	static const float lit[] = {0.84, 0.84, 0.84, 1};
	bool pass;

	/* The light is along the normal, which is four times too short. */
	glNormal3f(0, 0, 0.25);
	glRasterPos2f(0, 0);
	pass = check_state(GL_CURRENT_RASTER_COLOR, 4, lit);

	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	glEnable(GL_LIGHTING);
	glEnable(GL_LIGHT0);
	glEnable(GL_NORMALIZE);
}
