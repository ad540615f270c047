"""The conda package, in new environments from conda-forge that nobody activates."""

import os
import shutil
import subprocess
from functools import partial

import pytest

from manual import COMMANDS
from packages import EMULATOR, PACKAGE, assert_draws_a_label_through_each_interface, make_root, run_in_root
from running import DATA, counters, output, run

needs_python = pytest.mark.skipif(bool(EMULATOR), reason="the emulator would need all of an environment for ARM")
VTK_WINDOWS = {"egl": "vtkEGLRenderWindow", "osmesa": "vtkOSOpenGLRenderWindow"}


def create(prefix, *wanted):
    """With the user's variables, which may lead to conda-forge."""
    subprocess.run(["micromamba", "create", "--yes", "--quiet", "--prefix", prefix, *wanted], check=True)
    return prefix


def create_from_channel(prefix, *others):
    return create(prefix, "--channel", PACKAGE.parents[1].as_uri(), "--channel", "conda-forge", "rasterpos", *others)


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    return create_from_channel(tmp_path_factory.mktemp("conda") / "new", "pyopengl", "vtk-base", "mujoco-python")


@pytest.fixture(scope="module")
def on_bare_node(tmp_path_factory):
    """Gives a function that runs a command without rights on Debian 11 with no X library and no GL library."""
    root, work = tmp_path_factory.mktemp("node"), tmp_path_factory.mktemp("work")
    make_root(root, "bare-amd64")
    for library in [*root.rglob("libX*.so*"), *root.rglob("libxcb*.so*")]:
        library.unlink()
    shutil.copytree(DATA / "jobs", work, dirs_exist_ok=True)
    return partial(run_in_root, root, work)


def test_the_file_alone_installs_and_draws_a_label(tmp_path, route, display):
    prefix = create(tmp_path / "alone", "--platform", PACKAGE.parent.name, PACKAGE)
    assert_draws_a_label_through_each_interface(prefix, route, display)


@needs_python
@pytest.mark.parametrize("launched", [False, True], ids=["plain", "launched"])
@pytest.mark.parametrize("api", ["egl", "osmesa"])
@pytest.mark.parametrize("job", ["pyopengl_label.py", "vtk_label.py", "mujoco_ball.py"])
def test_a_job_gets_us_on_a_node_with_no_gl(environment, on_bare_node, job, api, launched):
    launcher = [environment / "bin/rasterpos-run"] if launched else []
    result = on_bare_node(*launcher, environment / "bin/python", job, RASTERPOS_DEBUG="stats", PYOPENGL_PLATFORM=api,
                          MUJOCO_GL=api, VTK_DEFAULT_OPENGL_WINDOW=VTK_WINDOWS[api])
    assert "bitmaps" in counters(result) and "drawn" in result.stdout


@needs_python
def test_vtk_finds_us_with_no_variable(environment, on_bare_node):
    result = on_bare_node(environment / "bin/python", "vtk_label.py", RASTERPOS_DEBUG="stats")
    assert "bitmaps" in counters(result) and "drawn" in result.stdout


@needs_python
@pytest.mark.parametrize("api, name", [("egl", "EGL"), ("osmesa", "OSMesa")])
def test_check_works_there(environment, on_bare_node, api, name):
    said = output(on_bare_node(environment / "bin/rasterpos-run", "--check", environment / "bin/python", MUJOCO_GL=api))
    assert f"context: {name}" in said and "module: active" in said


@needs_python
def test_we_come_before_the_osmesa_of_an_older_mesalib(tmp_path, on_bare_node):
    python = create_from_channel(tmp_path / "older", "pyopengl", "mesalib<25.1") / "bin/python"
    assert "rasterpos" not in (tmp_path / "older/lib/libOSMesa.so.8").resolve().parent.name
    for start in (run, on_bare_node):
        job = DATA / "jobs/pyopengl_label.py" if start is run else "pyopengl_label.py"
        assert counters(start(python, job, RASTERPOS_DEBUG="stats", PYOPENGL_PLATFORM="osmesa"))["bitmaps"] == 1


@needs_python
def test_the_readmes_commands(tmp_path):
    shutil.copy(PACKAGE, tmp_path)
    shutil.copy(DATA / "jobs/vtk_label.py", tmp_path / "figure.py")
    script = COMMANDS["conda"] + "micromamba remove -y -p ./env rasterpos"
    result = subprocess.run(["bash", "-ec", script], cwd=tmp_path, capture_output=True, text=True,
                            env={**os.environ, "DISPLAY": "", "RASTERPOS_DEBUG": "stats"})
    assert "bitmaps" in counters(result) and "drawn" in result.stdout
    assert list((tmp_path / "env").rglob("*rasterpos*.so*")) == []
