/* SPDX-License-Identifier: MIT */

/**
 * @file rasterpos-shader-clip-w.c
 *
 * The fourth coordinate of the raster position is the clip w, also under a
 * vertex shader (OpenGL 4.6 compatibility profile, section 14.7).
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
				  0.5, 4};
	bool pass;

	glRasterPos2f(0, 0);
	pass = check_state(GL_CURRENT_RASTER_POSITION, 4, expected);

	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	glUseProgram(piglit_build_simple_program(
		"void main() { gl_Position = 4.0 * gl_Vertex; }", NULL));
}
