/* SPDX-License-Identifier: MIT */

/**
 * @file rasterpos-window-corners.c
 *
 * The clip volume includes its boundary (OpenGL 4.6 compatibility profile,
 * section 13.7). So a raster position at the corner of an orthographic view
 * is valid, whatever the size of the view.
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
	static const float valid = 1;
	bool pass = true;

	for (int size = 1; pass && size <= 2000; size++) {
		/* The second view is centred on no whole number. */
		for (int low = 0; low <= 7; low += 7) {
			glLoadIdentity();
			glOrtho(low, low + size, low, low + size, -1, 1);
			glRasterPos2i(low + size, low + size);
			pass = check_state(GL_CURRENT_RASTER_POSITION_VALID,
					   1, &valid) &&
			       pass;
		}
	}

	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	glMatrixMode(GL_PROJECTION);
}
