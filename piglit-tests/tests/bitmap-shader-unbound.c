/* SPDX-License-Identifier: MIT */

/**
 * @file bitmap-shader-unbound.c
 *
 * A bitmap is drawn with the shader that was in use at its call (OpenGL 4.6
 * compatibility profile, section 14.8), also if that samples a texture and
 * the next bitmap has none.
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const GLubyte glyph[32] = {0xff};
static const float green[] = {0, 1, 0, 1};
static const float white[] = {1, 1, 1, 1};
static GLuint program;

enum piglit_result
piglit_display(void)
{
	bool pass;

	glClear(GL_COLOR_BUFFER_BIT);
	glWindowPos2i(8, 8);
	glUseProgram(program);
	glBitmap(8, 8, 0, 0, 8, 0, glyph);
	glUseProgram(0);
	glBitmap(8, 8, 0, 0, 8, 0, glyph);
	pass = piglit_probe_rect_rgb(8, 8, 8, 1, green);
	pass = piglit_probe_rect_rgb(16, 8, 8, 1, white) && pass;

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	program = piglit_build_simple_program(
		NULL,
		"uniform sampler2D t;\n"
		"void main() { gl_FragColor = texture2D(t, vec2(0)); }");
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_FLOAT,
		     green);
}
