/* SPDX-License-Identifier: MIT */

/**
 * @file material-after-pop-attrib.c
 *
 * While GL_COLOR_MATERIAL is on, the material follows the current color
 * (OpenGL 4.6 compatibility profile, section 12.2.3), also when glPopAttrib
 * restores that color. It keeps that value when tracking is turned off.
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const float red[] = {1, 0, 0, 1};
static const float green[] = {0, 1, 0, 1};
static const float black[] = {0, 0, 0, 1};

enum piglit_result
piglit_display(void)
{
	bool pass;

	glEnable(GL_COLOR_MATERIAL);
	glColor4fv(green);

	glPushAttrib(GL_CURRENT_BIT | GL_LIGHTING_BIT);
	glColor4fv(red);
	glRectf(-1, -1, 1, 1);
	glPopAttrib();

	glDisable(GL_COLOR_MATERIAL);
	glRectf(-1, -1, 1, 1);
	pass = piglit_probe_pixel_rgb(8, 8, green);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	glEnable(GL_LIGHTING);
	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, black);
	glColorMaterial(GL_FRONT, GL_EMISSION);
}
