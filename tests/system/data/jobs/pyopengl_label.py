"""Draws one glyph with no display, through the interface that PYOPENGL_PLATFORM names."""

import ctypes
import os

from OpenGL import GL

SIZE = 8
if os.environ["PYOPENGL_PLATFORM"] == "osmesa":
    from OpenGL import osmesa

    memory = (GL.GLubyte * 4 * SIZE * SIZE)()
    context = osmesa.OSMesaCreateContext(osmesa.OSMESA_RGBA, None)
    osmesa.OSMesaMakeCurrent(context, memory, GL.GL_UNSIGNED_BYTE, SIZE, SIZE)
else:
    from OpenGL import EGL

    SURFACELESS = 0x31DD
    display = EGL.eglGetPlatformDisplay(SURFACELESS, None, None)
    EGL.eglInitialize(display, None, None)
    EGL.eglBindAPI(EGL.EGL_OPENGL_API)
    config = EGL.EGLConfig()
    wanted = [EGL.EGL_SURFACE_TYPE, EGL.EGL_PBUFFER_BIT, EGL.EGL_RED_SIZE, 8, EGL.EGL_NONE]
    EGL.eglChooseConfig(display, wanted, ctypes.pointer(config), 1, ctypes.pointer(EGL.EGLint()))
    surface = EGL.eglCreatePbufferSurface(display, config, [EGL.EGL_WIDTH, SIZE, EGL.EGL_HEIGHT, SIZE, EGL.EGL_NONE])
    EGL.eglMakeCurrent(display, surface, surface, EGL.eglCreateContext(display, config, EGL.EGL_NO_CONTEXT, None))

GL.glClear(GL.GL_COLOR_BUFFER_BIT)
GL.glRasterPos2f(0, 0)
GL.glBitmap(1, 1, 0, 0, 0, 0, b"\x80\0\0\0")
pixel = (GL.GLubyte * 4)()
GL.glReadPixels(SIZE // 2, SIZE // 2, 1, 1, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixel)
print("drawn" if pixel[0] == 255 else "blank")
