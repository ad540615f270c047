/* SPDX-License-Identifier: MIT */

/**
 * @file accum-return-is-shown.c
 *
 * glFinish does not return until the effects of all earlier commands on the
 * framebuffer are realized (OpenGL 4.6 compatibility, section 2.3.3). That
 * includes a glAccum into the front buffer with no other drawing beside it.
 */

#include "piglit-util-gl.h"

#include <GL/glx.h>

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual = PIGLIT_GL_VISUAL_RGBA |
			       PIGLIT_GL_VISUAL_DOUBLE |
			       PIGLIT_GL_VISUAL_ACCUM;
	config.requires_displayed_window = true;

PIGLIT_GL_TEST_CONFIG_END

enum piglit_result
piglit_display(void)
{
	XImage *shown;
	bool pass;

	glDrawBuffer(GL_FRONT);
	glReadBuffer(GL_FRONT);
	glClearColor(0, 1, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glAccum(GL_LOAD, 1);
	glClearColor(1, 0, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glFinish();

	glAccum(GL_RETURN, 1);
	glFinish();

	shown = XGetImage(glXGetCurrentDisplay(), glXGetCurrentDrawable(), 0,
			  0, 1, 1, AllPlanes, ZPixmap);
	pass = (XGetPixel(shown, 0, 0) & 0xffffff) == 0x00ff00;
	XDestroyImage(shown);

	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
}
