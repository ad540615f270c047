/* SPDX-License-Identifier: MIT */

/**
 * @file drawpixels-wider-than-a-texture.c
 *
 * The size of an image has no limit (OpenGL 4.6 compatibility profile,
 * section 18.1). This one is twice as wide as the largest texture, and is
 * zoomed to fit the window.
 */

#include "piglit-util-gl.h"

PIGLIT_GL_TEST_CONFIG_BEGIN

	config.supports_gl_compat_version = 20;
	config.window_visual =
		PIGLIT_GL_VISUAL_RGBA | PIGLIT_GL_VISUAL_DOUBLE;

PIGLIT_GL_TEST_CONFIG_END

static const float white[] = {1, 1, 1, 1};

enum piglit_result
piglit_display(void)
{
	GLint largest;
	GLubyte *image;
	bool pass;

	glGetIntegerv(GL_MAX_TEXTURE_SIZE, &largest);
	image = malloc(2 * largest);
	memset(image, 0xff, 2 * largest);

	glClear(GL_COLOR_BUFFER_BIT);
	glWindowPos2i(0, 0);
	glPixelZoom(64.0f / largest, 8);
	glDrawPixels(2 * largest, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, image);
	free(image);
	pass = piglit_probe_rect_rgb(0, 0, 128, 8, white);

	piglit_present_results();
	return pass ? PIGLIT_PASS : PIGLIT_FAIL;
}

void
piglit_init(int argc, char **argv)
{
}
