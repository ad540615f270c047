import shutil
from contextlib import ExitStack

import pytest

import x_servers
from running import PROGRAMS, VENDOR, output, run


def pytest_configure(config):
    config.addinivalue_line("markers", "full: takes long, so only scripts/test --full runs it")


@pytest.fixture(params=[VENDOR, "--driver", "--preload"], ids=["vendor", "driver", "preload"])
def route(request):
    return request.param


@pytest.fixture(scope="session")
def server():
    """Gives the display of an X server of the named kind, which is started when first asked for."""
    displays = {}
    with ExitStack() as running:

        def display_of(kind):
            if kind not in displays:
                displays[kind] = running.enter_context(x_servers.start(kind))
            return displays[kind]

        yield display_of


@pytest.fixture
def display(server):
    return server("plain")


@pytest.fixture
def bundling(tmp_path):
    """Gives a program that finds a stand-in for the named library through its RPATH."""

    def program_with(stand_in, soname):
        (tmp_path / "lib").mkdir()
        shutil.copy(PROGRAMS / stand_in, tmp_path / "lib" / soname)
        return shutil.copy(PROGRAMS / "with-rpath", tmp_path)

    return program_with


@pytest.fixture
def build(tmp_path):
    """Gives a function that compiles C into a file of the test's folder. A name with ".so" in it makes a library."""

    def compiled(name, source, *flags):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / "source.c").write_text(source)
        kind = ["-shared", "-fPIC"] if ".so" in name else []
        output(run("cc", "-w", "-D_GNU_SOURCE", *kind, "source.c", "-o", name, *flags, cwd=tmp_path))
        return tmp_path / name

    return compiled
