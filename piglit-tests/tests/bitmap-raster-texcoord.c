/* SPDX-License-Identifier: MIT */

/**
 * @file bitmap-raster-texcoord.c
 *
 * The fragments of a bitmap have the texture coordinates of the raster
 * position, not the current ones (OpenGL 4.6 compatibility profile, section
 * 14.8).
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const GLubyte glyph[32] = {0xff};
static const float red[] = {1, 0, 0, 1};
static const float green[] = {0, 1, 0, 1};

enum piglit_result
piglit_display(void)
{
	bool pass;

	glClear(GL_COLOR_BUFFER_BIT);
	glTexCoord4fv(green);
	glWindowPos2i(8, 8);
	glTexCoord4fv(red);
	glBitmap(8, 8, 0, 0, 0, 0, glyph);
	pass = piglit_probe_rect_rgb(8, 8, 8, 1, green);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	glUseProgram(piglit_build_simple_program(
		NULL, "void main() { gl_FragColor = gl_TexCoord[0]; }"));
}
