/* SPDX-License-Identifier: MIT */

/**
 * @file bitmap-state-of-its-call.c
 *
 * Commands take effect in order (OpenGL 4.6 compatibility profile, section
 * 2.1). So each of two neighbouring bitmaps is shaded with the uniform that
 * was set before it.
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
static GLuint program;

enum piglit_result
piglit_display(void)
{
	const GLint color = glGetUniformLocation(program, "color");
	bool pass;

	glClear(GL_COLOR_BUFFER_BIT);
	glWindowPos2i(8, 8);
	glUniform4fv(color, 1, red);
	glBitmap(8, 8, 0, 0, 8, 0, glyph);
	glUniform4fv(color, 1, green);
	glBitmap(8, 8, 0, 0, 8, 0, glyph);
	pass = piglit_probe_rect_rgb(8, 8, 8, 1, red);
	pass = piglit_probe_rect_rgb(16, 8, 8, 1, green) && pass;

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	program = piglit_build_simple_program(
		NULL,
		"uniform vec4 color; void main() { gl_FragColor = color; }");
	glUseProgram(program);
}
