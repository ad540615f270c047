/* SPDX-License-Identifier: MIT */

#pragma once

#include "piglit-util-gl.h"

/** Compares the first values of a state variable, and says what differs. */
static inline bool
check_state(GLenum name, int count, const float *expected)
{
	float observed[4];
	bool pass = true;

	glGetFloatv(name, observed);
	for (int i = 0; i < count; i++) {
		if (fabsf(observed[i] - expected[i]) <= 0.01f)
			continue;
		printf("%s[%d] is %f, expected %f\n",
		       piglit_get_gl_enum_name(name), i, observed[i],
		       expected[i]);
		pass = false;
	}
	return pass;
}
