/* SPDX-License-Identifier: MIT */

/**
 * @file bitmap-overlap-xor.c
 *
 * Each bitmap makes fragments of its own, and each fragment passes the
 * logic op (OpenGL 4.6 compatibility profile, section 17.3.9). So a bitmap
 * that is XORed twice leaves nothing.
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const GLubyte glyph[32] = {0xff};
static const float black[] = {0, 0, 0, 1};

enum piglit_result
piglit_display(void)
{
	bool pass;

	glClear(GL_COLOR_BUFFER_BIT);
	glWindowPos2i(8, 8);
	glBitmap(8, 8, 0, 0, 0, 0, glyph);
	glBitmap(8, 8, 0, 0, 0, 0, glyph);
	pass = piglit_probe_rect_rgb(8, 8, 8, 1, black);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	glEnable(GL_COLOR_LOGIC_OP);
	glLogicOp(GL_XOR);
}
