"""What the patches say of themselves is true, and is what the docs list."""

import re
import runpy
import shutil

import pytest

from running import ROOT, launch, output, run

PATCH_LIST = runpy.run_path(str(ROOT / "scripts/lib/patch_list.py"))
SERIES = {patch.subject: patch for patch in PATCH_LIST["read_series"](ROOT / "subprojects/packagefiles/mesa")}
FOR_UPSTREAM = [patch for patch in SERIES.values() if patch.trailers("Kind") in (["fix"], ["speed"])]


def files_of(patch):
    """Those that the release already has."""
    return set(re.findall(r"^--- a/(\S+)", patch.file.read_text(errors="replace"), re.MULTILINE))


def with_needs(patch):
    return {patch}.union(*(with_needs(SERIES[subject]) for subject in patch.trailers("Needs")))


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    files = set().union(*(files_of(needed) for patch in FOR_UPSTREAM for needed in with_needs(patch)))
    name = re.search(r"^directory = (.*)", (ROOT / "subprojects/mesa.wrap").read_text(), re.MULTILINE)[1]
    output(run("tar", "-xf", ROOT / f"subprojects/packagecache/{name}.tar.xz", "--strip-components=1", "-C", folder,
               *(f"{name}/{file}" for file in files)))
    return folder


def test_the_page_is_current():
    assert (ROOT / "docs/developers/patches.md").read_text() == PATCH_LIST["page"](list(SERIES.values()))


def test_each_has_a_kind_and_names_switches_and_tests_that_exist():
    flags = launch("true", RASTERPOS_DEBUG="help").stderr.split()
    sources = "".join(path.read_text() for path in [*ROOT.glob("tests/gl/*.cpp"), *ROOT.glob("tests/system/*.py")])
    for patch in SERIES.values():
        assert patch.trailers("Kind") in (["fix"], ["speed"], ["default"], ["build"], ["hook"]), patch.subject
        assert set(patch.trailers("Switch")) <= set(flags), patch.subject
        for test in patch.trailers("Test"):
            is_a_file = (ROOT / test).is_file() or (ROOT / f"piglit-tests/tests/{test}.c").is_file()
            assert is_a_file or f"def {test}(" in sources or f"({test.replace('.', ', ')})" in sources, patch.subject


def test_one_for_upstream_applies_with_what_it_needs_and_uses_nothing_of_ours(release, tmp_path):
    assert len(FOR_UPSTREAM) > 50
    for patch in FOR_UPSTREAM:
        tree = shutil.copytree(release, tmp_path / str(patch.number))
        for part in sorted(with_needs(patch), key=lambda each: each.number):
            assert run("git", "apply", "--whitespace=nowarn", part.file, cwd=tree).returncode == 0, patch.subject
            assert not re.search(r"^\+.*rasterpos", part.file.read_text(errors="replace"), re.MULTILINE), part.subject
        shutil.rmtree(tree)
