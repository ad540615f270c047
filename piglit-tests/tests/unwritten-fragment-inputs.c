/* SPDX-License-Identifier: MIT */

/**
 * @file unwritten-fragment-inputs.c
 *
 * A fragment input that the vertex program does not write is undefined
 * (ARB_vertex_program, section 2.14.3.5), but the inputs beside it keep
 * their values.
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const float green[] = {0, 1, 0, 1};

static const char vp_source[] =
	"!!ARBvp1.0\n"
	"MOV result.position, vertex.position;\n"
	"MOV result.texcoord[2], {0, 1, 0, 1};\n"
	"MOV result.texcoord[3], {0, 0, 0, 0};\n"
	"END\n";

static const char fs_source[] =
	"uniform bool never;\n"
	"void main() {\n"
	"   gl_FragColor = never ? gl_TexCoord[0] + gl_TexCoord[1]\n"
	"                        : gl_TexCoord[2] - gl_TexCoord[3];\n"
	"}\n";

enum piglit_result
piglit_display(void)
{
	bool pass;

	glRectf(-1, -1, 1, 1);
	pass = piglit_probe_pixel_rgb(8, 8, green);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	piglit_require_extension("GL_ARB_vertex_program");
	glBindProgramARB(
		GL_VERTEX_PROGRAM_ARB,
		piglit_compile_program(GL_VERTEX_PROGRAM_ARB, vp_source));
	glEnable(GL_VERTEX_PROGRAM_ARB);
	glUseProgram(piglit_build_simple_program(NULL, fs_source));
}
