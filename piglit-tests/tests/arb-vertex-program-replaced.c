/* SPDX-License-Identifier: MIT */

/**
 * @file arb-vertex-program-replaced.c
 *
 * glProgramStringARB may replace the text of a vertex program any number of
 * times (ARB_vertex_program, section 2.14.1).
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const float green[] = {0, 1, 0, 1};

static const char source[] =
	"!!ARBvp1.0\n"
	"MOV result.position, vertex.position;\n"
	"MOV result.color, {0, 1, 0, 1};\n"
	"END\n";

enum piglit_result
piglit_display(void)
{
	bool pass;

	for (int i = 0; i < 4; i++) {
		glProgramStringARB(GL_VERTEX_PROGRAM_ARB,
				   GL_PROGRAM_FORMAT_ASCII_ARB,
				   strlen(source), source);
		glRectf(-1, -1, 1, 1);
	}
	pass = piglit_probe_pixel_rgb(8, 8, green);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	piglit_require_extension("GL_ARB_vertex_program");
	glEnable(GL_VERTEX_PROGRAM_ARB);
}
