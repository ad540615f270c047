/* SPDX-License-Identifier: MIT */

/**
 * @file rasterpos-shader-distance.c
 *
 * Under a vertex shader, the raster distance is the fog coordinate that it
 * writes (OpenGL 4.6 compatibility profile, section 14.7).
 */

#include "piglit-util-gl.h"
#include "raster-util.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const char vs_source[] =
	"void main() {\n"
	"   gl_Position = gl_Vertex;\n"
	"   gl_FogFragCoord = 7.0;\n"
	"}\n";

enum piglit_result
piglit_display(void)
{
	static const float distance = 7;
	bool pass;

	glRasterPos2f(0, 0);
	pass = check_state(GL_CURRENT_RASTER_DISTANCE, 1, &distance);

	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	glUseProgram(piglit_build_simple_program(vs_source, NULL));
}
