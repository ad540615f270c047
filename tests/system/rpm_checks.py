"""The RPM, installed into a folder of its own."""

import shutil

import pytest

from manual import COMMANDS, follow
from packages import EMULATOR, PACKAGE, assert_draws_a_label_through_each_interface, assert_is_portable
from running import output, run


def rpm(folder, *words):
    """This system's database knows no glibc."""
    return output(run("rpm", "--dbpath", folder / "database", "--nodeps", *words))


def install(folder):
    rpm(folder, "--install", "--ignorearch", "--prefix", folder / "usr", PACKAGE)
    return folder / "usr"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    return install(tmp_path_factory.mktemp("root"))


def test_it_needs_only_glibc_and_claims_no_library_of_the_system(prefix):
    assert_is_portable(prefix)
    listed = output(run("rpm", "--query", "--package", "--provides", "--requires", PACKAGE)).splitlines()
    assert [line for line in listed if not line.startswith(("rasterpos", "rpmlib"))] == ["libc.so.6(GLIBC_2.28)(64bit)"]


def test_it_draws_a_label_through_glx_egl_and_osmesa(prefix, route, display):
    assert_draws_a_label_through_each_interface(prefix, route, display)


def test_erasing_it_leaves_no_file(tmp_path):
    prefix = install(tmp_path)
    rpm(tmp_path, "--erase", "rasterpos")
    assert [path for path in prefix.rglob("*") if not path.is_dir()] == []


@pytest.mark.skipif(bool(EMULATOR), reason="the page's commands name no emulator")
def test_the_install_pages_commands(tmp_path):
    shutil.copy(PACKAGE, tmp_path)
    actions = f'[[ $1 == install ]] && action="--install --prefix {tmp_path}/usr" || action=--erase'
    dnf = f'{actions}; exec rpm --dbpath {tmp_path}/database --nodeps $action "$2"'
    result = follow(COMMANDS["rpm"], tmp_path / "tools", {"dnf": dnf}, first_on_path=tmp_path / "usr/bin", cwd=tmp_path)
    assert "(commit " in output(result) and not (tmp_path / "usr/bin/rasterpos-run").exists()
