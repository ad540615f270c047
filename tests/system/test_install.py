"""meson install and the Debian package: what they put where, and that it works there."""

import re

import pytest

from applications import draw
from running import BUILD, PROGRAMS, ROOT, counters, drew_one_glyph, output, run
from test_osmesa import LINKED as LINKED_TO_OSMESA


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The prefix, below a DESTDIR."""
    destination = tmp_path_factory.mktemp("destdir")
    output(run("meson", "install", "-C", BUILD, "--no-rebuild", DESTDIR=destination))
    (launcher,) = destination.rglob("rasterpos-run")
    assert len(files_under(launcher.parents[1])) == len(files_under(destination))
    return launcher.parents[1]


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    output(run(ROOT / "scripts/package", folder))
    (file,) = folder.glob("rasterpos_*.deb")
    output(run("dpkg-deb", "--extract", file, folder / "root"))
    return file


def test_only_the_launcher_and_its_page_are_public(installed):
    public = {name for name in files_under(installed) if "/rasterpos/" not in name}
    assert public == {"bin/rasterpos-run", "share/man/man1/rasterpos-run.1"}


def test_the_page_has_every_option(installed):
    page = (installed / "share/man/man1/rasterpos-run.1").read_text().replace("\\-", "-")
    options = re.findall(r"--[a-z-]+", output(run(installed / "bin/rasterpos-run", "--help")))
    assert options and [option for option in options if option not in page] == []


def test_an_installation_loads_nothing_from_the_build(installed, route, display):
    result = run(installed / "bin/rasterpos-run", route, "--stats", PROGRAMS / "linked-gl", display=display,
                 LD_DEBUG="files")
    assert drew_one_glyph(result)
    loaded = re.findall(r"calling init: (\S+)", result.stderr)
    assert any(name.startswith(str(installed)) for name in loaded)
    assert [name for name in loaded if name.startswith(str(BUILD))] == []


def test_pkg_config_builds_a_program_that_needs_no_launcher(installed, build):
    (description,) = installed.rglob("osmesa.pc")
    flags = output(run("pkg-config", "--cflags", "--libs", "osmesa", PKG_CONFIG_PATH=description.parent)).split()
    program = build("program", LINKED_TO_OSMESA, *flags)
    assert counters(run(program, RASTERPOS_DEBUG="stats"))["bitmaps"] == 1
    assert str(description.with_name("libOSMesa.so.8")) in output(run("ldd", program))
    assert files_under(description.with_name("include")) >= {"GL/osmesa.h", "GL/gl.h"}


@pytest.mark.full
def test_the_package_names_its_dependencies_and_licences(package):
    depends = {entry.split()[0] for entry in output(run("dpkg-deb", "--field", package, "Depends")).split(",")}
    assert depends >= {"libc6", "libx11-6", "libgl1", "libegl1", "libzstd1", "libdrm2"}
    documents = package.parent / "root/usr/share/doc/rasterpos"
    assert files_under(documents) >= {"copyright", "licenses/mesa/license.rst", "licenses/llvm"}


@pytest.mark.full
def test_the_package_runs_gmsh(package, route, display, tmp_path):
    _, counted = draw("gmsh", [package.parent / "root/usr/bin/rasterpos-run", route], display, tmp_path)
    assert counted["bitmaps-direct"] > 0
