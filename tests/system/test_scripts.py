"""The scripts that a contributor relies on: the round trip of the patches, getting sources, and the layers."""

import hashlib
import shutil
import sys

import pytest

from running import ROOT, output, run

IDENTITY = ["-c", "user.name=Someone", "-c", "user.email=someone@localhost"]

WRAP = """[wrap-file]
directory = mesa-1.0
source_url = file:///nowhere
source_filename = mesa-1.0.tar.xz
source_hash = {}
diff_files =
  mesa/0001-first.patch
"""

PATCH = """From: Someone <someone@localhost>
Subject: first

diff --git a/patched.c b/patched.c
--- a/patched.c
+++ b/patched.c
@@ -1 +1 @@
-released
+patched
"""


class Checkout:
    """Our scripts, around a Mesa of three files."""

    def __init__(self, root):
        self.root = root
        self.built = root / "subprojects/mesa-1.0"
        self.git_tree = root / "mesa-git"
        shutil.copytree(ROOT / "scripts", root / "scripts")
        (root / "mesa-1.0").mkdir()
        for name in ("patched.c", "other.c", "meson.build"):
            (root / "mesa-1.0" / name).write_text("released\n")
        archive = root / "subprojects/packagecache/mesa-1.0.tar.xz"
        archive.parent.mkdir(parents=True)
        output(run("tar", "-cJf", archive, "mesa-1.0", cwd=root))
        (root / "subprojects/mesa.wrap").write_text(WRAP.format(hashlib.sha256(archive.read_bytes()).hexdigest()))
        (root / "subprojects/packagefiles/mesa").mkdir(parents=True)
        (root / "subprojects/packagefiles/mesa/0001-first.patch").write_text(PATCH)

    def set_up(self):
        """The part of scripts/setup that makes the tree."""
        commands = 'for part in common apt mesa; do source scripts/lib/$part.sh; done; prepare_mesa "$(mktemp -dp .)"'
        return run("bash", "-c", commands, cwd=self.root)

    def patches(self, action):
        return run(self.root / "scripts/patches", action)

    def amend(self):
        output(run("git", *IDENTITY, "commit", "--all", "--amend", "--no-edit", cwd=self.git_tree))


@pytest.fixture
def checkout(tmp_path):
    made = Checkout(tmp_path)
    output(made.set_up())
    return made


def test_a_changed_patch_rewrites_only_its_file_and_keeps_other_edits(checkout):
    output(checkout.patches("open"))
    (checkout.git_tree / "patched.c").write_text("amended\n")
    assert "not committed" in checkout.patches("save").stderr
    checkout.amend()
    output(checkout.patches("save"))
    (checkout.built / "other.c").write_text("edited\n")
    untouched = (checkout.built / "meson.build").stat().st_mtime_ns

    output(checkout.set_up())
    assert (checkout.built / "patched.c").read_text() == "amended\n"
    assert (checkout.built / "other.c").read_text() == "edited\n"
    assert (checkout.built / "meson.build").stat().st_mtime_ns == untouched


def test_setup_stops_before_it_would_lose_an_edit(checkout):
    (checkout.built / "patched.c").write_text("edited\n")
    (checkout.root / "subprojects/packagefiles/mesa/0001-first.patch").write_text(PATCH.replace("+patched", "+pulled"))
    stopped = checkout.set_up()
    assert stopped.returncode == 1 and "patched.c" in stopped.stderr and "scripts/patches open" in stopped.stderr
    assert (checkout.built / "patched.c").read_text() == "edited\n"

    assert "The series has changed this file" in output(checkout.patches("open"))
    output(checkout.set_up())
    assert (checkout.git_tree / "patched.c").read_text() == "edited\n"
    assert (checkout.built / "patched.c").read_text() == "pulled\n"


def test_a_tree_of_an_earlier_release_is_kept_aside(checkout):
    (checkout.built / ".rasterpos-checksums").unlink()
    (checkout.built / ".rasterpos-patches").write_text("another series")
    (checkout.built / "other.c").write_text("edited\n")
    output(checkout.set_up())
    (kept,) = checkout.built.parent.glob("mesa-1.0.old-*")
    assert (kept / "other.c").read_text() == "edited\n"
    assert (checkout.built / "other.c").read_text() == "released\n"


def test_saving_undoes_no_change_to_the_series(checkout):
    output(checkout.patches("open"))
    (checkout.root / "subprojects/packagefiles/mesa/0001-first.patch").write_text(PATCH.replace("+patched", "+pulled"))
    assert "saving would undo that" in checkout.patches("save").stderr


@pytest.mark.parametrize(
    "file, include, finding",
    [
        ("module/llvmpipe/driver.cpp", '"module/index/mode.h"', "llvmpipe may not include index"),
        ("kernels/pixels/image.cpp", '"../../module/calls/module.h"', "pixels may not include calls"),
        ("frontends/glx/render/context.cpp", '"main/dispatch.h"', "render may not include MESA"),
        ("frontends/glx/config/choose.cpp", "<X11/Xlib.h>", "config may not include X"),
    ],
)
def test_an_include_the_wrong_way_round_is_found(file, include, finding, tmp_path):
    sources = shutil.copytree(ROOT / "src", tmp_path / "src")
    with open(sources / file, "a") as source:
        source.write(f"#include {include}\n")
    result = run(sys.executable, ROOT / "scripts/lib/check_layers.py", ROOT / "scripts/lib/layers.txt", sources)
    (line,) = result.stdout.splitlines()
    assert result.returncode == 1 and line.endswith(finding)


def on_another_system(checkout, commands):
    """Runs functions of scripts/lib where no mirror of Debian can be used."""
    start = "for part in common apt meson piglit; do source scripts/lib/$part.sh; done; debian_keys=/nowhere; "
    return run("bash", "-c", start + commands, cwd=checkout.root)


def test_piglit_comes_from_its_makers_at_the_named_commit(checkout, tmp_path):
    makers = tmp_path / "makers"
    commits = []
    output(run("git", "init", makers))
    for text in ("named", "later"):
        for folder in ("tests/util", "registry", "src/piglit"):
            (makers / folder).mkdir(parents=True, exist_ok=True)
            (makers / folder / "file").write_text(text)
        output(run("git", "add", ".", cwd=makers))
        output(run("git", *IDENTITY, "commit", "-m", text, cwd=makers))
        commits.append(output(run("git", "rev-parse", "HEAD", cwd=makers)).strip())
    fetch = f"piglit_repository={makers.as_uri()} piglit_commit=%s; fetch_piglit_util $(mktemp -dp $PWD)"
    assert "could not download Piglit" in on_another_system(checkout, fetch % ("0" * 40)).stderr
    without_apt = on_another_system(checkout, "has_apt() { false; }; " + fetch % ("0" * 40))
    assert "put a checkout of Piglit" in output(without_apt)
    output(on_another_system(checkout, fetch % commits[0]))
    assert (tmp_path / "build-roots/piglit/tests/util/file").read_text() == "named"


def test_meson_comes_from_its_makers_if_it_has_the_hash(checkout, tmp_path):
    (tmp_path / "meson-9").mkdir()
    (tmp_path / "meson-9/meson.py").write_text("#!/bin/sh\necho 9.0\n")
    (tmp_path / "meson-9/meson.py").chmod(0o700)
    release = tmp_path / "meson-9.tar.gz"
    output(run("tar", "-czf", release, "meson-9", cwd=tmp_path))
    fetch = f"meson_release={release.as_uri()}; meson_from_its_makers $(mktemp -dp .); meson --version"
    assert "does not have the hash" in on_another_system(checkout, fetch).stderr
    right = f"meson_hash={hashlib.sha256(release.read_bytes()).hexdigest()}; "
    assert output(on_another_system(checkout, right + fetch)).endswith("9.0\n")
