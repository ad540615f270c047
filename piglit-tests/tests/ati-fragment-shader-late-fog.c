/* SPDX-License-Identifier: MIT */

/**
 * @file ati-fragment-shader-late-fog.c
 *
 * Fog follows the shader of ATI_fragment_shader, also when it is enabled
 * after that shader has drawn without it.
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const float green[] = {0, 1, 0, 1};

enum piglit_result
piglit_display(void)
{
	bool pass;

	glDisable(GL_FOG);
	glRectf(-1, -1, 1, 1);
	glEnable(GL_FOG);
	glRectf(-1, -1, 1, 1);
	pass = piglit_probe_pixel_rgb(8, 8, green);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	piglit_require_extension("GL_ATI_fragment_shader");

	glBindFragmentShaderATI(1);
	glBeginFragmentShaderATI();
	glColorFragmentOp1ATI(GL_MOV_ATI, GL_REG_0_ATI, GL_NONE, GL_NONE,
			      GL_PRIMARY_COLOR_ARB, GL_NONE, GL_NONE);
	glEndFragmentShaderATI();
	glEnable(GL_FRAGMENT_SHADER_ATI);

	glFogfv(GL_FOG_COLOR, green);
	glFogf(GL_FOG_DENSITY, 100);
	glTranslatef(0, 0, -0.5);
}
