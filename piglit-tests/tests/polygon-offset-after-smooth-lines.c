/* SPDX-License-Identifier: MIT */

/**
 * @file polygon-offset-after-smooth-lines.c
 *
 * The polygon offset applies (OpenGL 4.6 compatibility profile, section
 * 14.6.5), also to the first polygon after antialiased lines.
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual = PIGLIT_GL_VISUAL_RGBA |
			       PIGLIT_GL_VISUAL_DOUBLE |
			       PIGLIT_GL_VISUAL_DEPTH;

PIGLIT_GL_TEST_CONFIG_END

static const float red[] = {1, 0, 0, 1};
static const float green[] = {0, 1, 0, 1};

enum piglit_result
piglit_display(void)
{
	bool pass;

	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	glColor3fv(green);
	glRectf(-1, -1, 1, 1);

	glEnable(GL_LINE_SMOOTH);
	glBegin(GL_LINES);
	glVertex2f(-1, 0.9);
	glVertex2f(1, 0.8);
	glEnd();
	glDisable(GL_LINE_SMOOTH);

	/* The offset pushes this rectangle behind the first. */
	glEnable(GL_POLYGON_OFFSET_FILL);
	glColor3fv(red);
	glRectf(-1, -1, 1, 1);
	glDisable(GL_POLYGON_OFFSET_FILL);
	pass = piglit_probe_pixel_rgb(8, 8, green);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
	glEnable(GL_DEPTH_TEST);
	glDepthFunc(GL_LEQUAL);
	glPolygonOffset(0, 1000);
}
