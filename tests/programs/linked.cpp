// Calls GL as a linked library. Built as programs and as plug-ins, against libGL or against libOpenGL and libGLX.
#define FUNCTION(name) name
#include "glyph.h"

extern "C" int plugin_main() { return glyph_in_a_window(); }

int main() { return plugin_main(); }
