/* SPDX-License-Identifier: MIT */

/**
 * @file rasterpos-unread-outputs.c
 *
 * The raster state takes the outputs of the vertex shader (OpenGL 4.6
 * compatibility profile, section 14.7), also those that the fragment shader
 * of the same program does not read.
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
	"   gl_TexCoord[0] = vec4(1, 2, 3, 4);\n"
	"}\n";

static const char fs_source[] = "void main() { gl_FragColor = vec4(1); }";

enum piglit_result
piglit_display(void)
{
	static const float expected[] = {1, 2, 3, 4};
	bool pass;

	glRasterPos2f(0, 0);
	pass = check_state(GL_CURRENT_RASTER_TEXTURE_COORDS, 4, expected);

	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	glUseProgram(piglit_build_simple_program(vs_source, fs_source));
}
