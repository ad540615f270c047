"""Jobs with no display: which libraries and devices they get, how many threads, and how large a buffer."""

import os

import pytest

from c_programs import APIS, DRAWING, LIBRARIES
from running import DATA, PRIVATE, VENDOR, counters, launch, output
from test_osmesa import BUILD_FLAGS, OPENING

DEVICES = """#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stdio.h>
#define EXTENSION(name) ((typeof(&name))eglGetProcAddress(#name))
int main(void) {
  EGLDeviceEXT devices[99];
  EGLint count, listed;
  EXTENSION(eglQueryDevicesEXT)(0, 0, &count);
  EXTENSION(eglQueryDevicesEXT)(99, devices, &listed);
  for (int i = 0; i < listed; ++i) puts(EXTENSION(eglQueryDeviceStringEXT)(devices[i], EGL_EXTENSIONS));
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[0], 0);
  eglInitialize(display, 0, 0);
  eglBindAPI(EGL_OPENGL_API);
  eglMakeCurrent(display, 0, 0, eglCreateContext(display, 0, 0, 0));
  glRasterPos2i(0, 0);
  return count != listed;
}"""
# Each takes a width, a height and a number of samples, and prints what it gets.
PBUFFERS = {
    "egl": """#include <EGL/egl.h>
    #include <EGL/eglext.h>
    int main(int count, char** words) {
      EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, 0, 0);
      EGLConfig config;
      eglInitialize(display, 0, 0);
      eglBindAPI(EGL_OPENGL_API);
      EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RED_SIZE, 8, EGL_SAMPLES, atoi(words[3]), EGL_NONE};
      EGLint size[] = {EGL_WIDTH, atoi(words[1]), EGL_HEIGHT, atoi(words[2]), EGL_NONE};
      eglChooseConfig(display, wanted, &config, 1, &count);
      if (!count) return !puts("no config");
      EGLSurface surface = eglCreatePbufferSurface(display, config, size);
      if (eglGetError() == EGL_BAD_ALLOC) return !puts("no memory");
      eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, 0, 0));
      puts(draws(9) ? "a picture" : "no picture");
    }""",
    "glx": """#include <GL/glx.h>
    static int on_error(Display* display, XErrorEvent* error) {
      exit(error->error_code != BadAlloc || !puts("no memory"));
    }
    int main(int count, char** words) {
      Display* display = XOpenDisplay(0);
      XSetErrorHandler(on_error);
      int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_RED_SIZE, 8, GLX_SAMPLES, atoi(words[3]), 0};
      int size[] = {GLX_PBUFFER_WIDTH, atoi(words[1]), GLX_PBUFFER_HEIGHT, atoi(words[2]), 0};
      GLXFBConfig* configs = glXChooseFBConfig(display, 0, wanted, &count);
      if (!count) return !puts("no config");
      GLXPbuffer pbuffer = glXCreatePbuffer(display, *configs, size);
      XSync(display, False);
      glXMakeCurrent(display, pbuffer, glXCreateNewContext(display, *configs, GLX_RGBA_TYPE, 0, True));
      puts(draws(9) ? "a picture" : "no picture");
    }""",
}
THREADS = """int main(void) {
  begin();
  char command[99];
  sprintf(command, "grep -l ^llvmpipe- /proc/%d/task/*/comm | wc -l", getpid());
  return !draws(9) || system(command);
}"""


def test_egl_lists_one_software_device_and_it_is_ours(route, build):
    result = launch(route, "--stats", build("program", DEVICES, "-DEGL_EGLEXT_PROTOTYPES", "-lEGL", "-lOpenGL"))
    assert counters(result)["positions"] == 1
    assert result.stdout.count("EGL_MESA_device_software") == 1


@pytest.mark.parametrize("variables", [{"PYOPENGL_PLATFORM": "egl"}, {"MUJOCO_GL": "egl"},
                                       {"VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow"}], ids=min)
def test_check_accepts_a_job_that_is_told_to_use_egl(variables, route):
    for program in ([], ["/usr/bin/python3"]):
        assert "context: EGL" in output(launch(route, "--check", *program, **variables))


def test_check_accepts_a_program_that_opens_egl(build):
    program = build("program", '#include <dlfcn.h>\nint main(void) { dlopen("libEGL.so.1", RTLD_NOW); }')
    assert "may open libEGL" in output(launch("--check", program))


def test_pyopengl_draws_with_egl(route):
    result = launch(route, "--stats", "/usr/bin/python3", DATA / "jobs/pyopengl_label.py", PYOPENGL_PLATFORM="egl")
    assert counters(result)["bitmaps"] == 1 and result.stdout == "drawn\n"


@pytest.fixture
def interpreter(build, tmp_path):
    """It opens the library that its last word names, and has another libOSMesa in its RPATH."""
    build("lib/libOSMesa.so.8", "int nothing;", "-Wl,-soname,libOSMesa.so.8")
    (tmp_path / "lib/libOSMesa.so").symlink_to("libOSMesa.so.8")
    return build("bin/python", OPENING.replace("words[1]", "words[count - 1]"), *BUILD_FLAGS,
                 "-Wl,--disable-new-dtags,-rpath,$ORIGIN/../lib")


@pytest.mark.parametrize("name", ["libOSMesa.so", "libOSMesa.so.8"])
def test_a_job_that_is_told_to_use_osmesa_gets_ours_before_its_environments(name, route, interpreter, tmp_path):
    script = tmp_path / "job.py"
    script.write_text("#!/usr/bin/env python\n")
    script.chmod(0o700)
    variables = {"PYOPENGL_PLATFORM": "osmesa", "PATH": f"{interpreter.parent}:/usr/bin"}
    for program in (interpreter, script):
        assert counters(launch(route, "--stats", program, name, **variables))["bitmaps"] == 1
        assert "module: active" in output(launch(route, "--check", program, **variables))


def test_check_names_the_osmesa_that_any_other_job_would_get(interpreter, tmp_path):
    result = launch("--check", interpreter)
    assert result.returncode == 1 and f"it would get {tmp_path}/lib/libOSMesa.so.8" in result.stdout
    assert "module: active" in output(launch("--check", interpreter, LD_PRELOAD=PRIVATE / "libOSMesa.so.8"))


def test_osmesa_is_preloaded_only_where_it_must_be():
    assert "OSMesa" not in output(launch("cat", "/proc/self/maps", PYOPENGL_PLATFORM="osmesa"))


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="with one processor there are never threads")
@pytest.mark.parametrize("api", ["egl", "osmesa"])
def test_slurm_limits_the_threads_unless_the_user_names_a_number(api, build):
    program = build("program", DRAWING + APIS[api] + THREADS, *LIBRARIES[api])

    def threads(**variables):
        return int(output(launch(program, **variables)))

    assert threads(SLURM_CPUS_PER_TASK=1) == 0
    assert threads(SLURM_CPUS_PER_TASK=1, LP_NUM_THREADS=3) == threads(LP_NUM_THREADS=3) > 0
    assert threads(SLURM_CPUS_PER_TASK=9999) == threads(SLURM_CPUS_PER_TASK="many") == threads()


@pytest.mark.parametrize("api, chosen", [("egl", VENDOR), ("glx", "--driver"), ("glx", "--preload")])
def test_a_pbuffer_past_the_limits_is_refused(api, chosen, display, build):
    program = build("program", DRAWING + PBUFFERS[api], *LIBRARIES[api])
    requests = {(16384, 99, 0): "a picture", (16385, 99, 0): "no memory", (99, 16385, 0): "no memory"}
    # Some X servers give Mesa's GLX no config with samples.
    if chosen != "--driver" or output(launch(chosen, program, 99, 99, 4, display=display)) != "no config\n":
        requests |= {(99, 99, 4): "a picture", (16384, 8193, 4): "no memory", (99, 99, 8): "no config"}
    assert {size: output(launch(chosen, program, *size, display=display)).strip() for size in requests} == requests
