"""The manual's commands work, its links lead somewhere, and its tables are for look-up."""

import re
import shutil
import sys

import pytest

from manual import COMMANDS, PAGES, follow
from running import BUILD, DATA, ROOT, counters, output, run

DOCUMENTS = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def test_each_block_of_commands_is_run_by_a_test():
    assert PAGES.count("```sh") == len(COMMANDS)
    tests = "".join(path.read_text() for path in ROOT.glob("tests/system/*.py"))
    assert [name for name in COMMANDS if f'COMMANDS["{name}"]' not in tests] == []


def test_the_first_two_commands(tmp_path):
    demo, test = (line.split("#")[0] for line in COMMANDS["checkout"].splitlines())
    (BUILD / "demo.png").unlink(missing_ok=True)
    # The second is what is running.
    assert "Usage: scripts/test" in output(follow(f"{demo}\n{test} --help", tmp_path, {}, cwd=ROOT))
    assert (BUILD / "demo.png").stat().st_size > 10_000


def test_the_commands_for_portable_packages_are_understood(tmp_path):
    """In full they are too slow. They then run the blocks for each package, in the files named *_checks.py."""
    script = "".join(f"{line} --help\n" for line in COMMANDS["portable-build"].splitlines())
    assert output(follow(script, tmp_path, {}, cwd=ROOT)).count("Usage: scripts/package") == 2


def test_installing_and_uninstalling_leaves_nothing(tmp_path):
    script = "\n".join(["mount -t tmpfs none /usr/local", COMMANDS["install-from-source"],
                        COMMANDS["uninstall-from-source"], "echo left: $(find /usr/local ! -type d)."])
    said = output(follow(script, tmp_path, {}, within=["unshare", "--map-root-user", "--mount"], cwd=ROOT,
                         first_on_path="/usr/local/bin"))
    assert "libraries: /usr/local/" in said and "module: active" in said and said.endswith("left: .\n")


def test_gmsh_over_ssh(tmp_path, server):
    shutil.copy(DATA / "gmsh.geo", tmp_path / "model.geo")
    ssh = 'while [[ $1 == -* ]]; do shift; done; shift; exec "$@"'
    result = follow(COMMANDS["ssh"], tmp_path / "tools", {"ssh": ssh}, first_on_path=BUILD, cwd=tmp_path,
                    display=server("no-shm"), HOME=tmp_path, RASTERPOS_DEBUG="stats")
    assert counters(result)["bitmaps-direct"] > 0


@pytest.mark.full
def test_the_debian_package_installs_and_uninstalls(tmp_path):
    root = tmp_path / "root"
    (root / "var/lib/dpkg/updates").mkdir(parents=True)
    apt = f'exec dpkg --root={root} --log=/dev/null --force-depends --force-not-root "--$1" "$2"'
    result = follow(COMMANDS["deb"], tmp_path / "tools", {"apt": apt}, first_on_path=root / "usr/bin", cwd=ROOT)
    assert "(commit " in output(result) and not (root / "usr").exists()


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", DOCUMENTS, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere_and_cells_are_short(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.is_file() and (not anchor or anchor in anchors_of(target)), f"{file}#{anchor}"
    cells = [cell for line in page.read_text().splitlines() if line.startswith("|") for cell in line.split("|")]
    assert [cell for cell in cells if len(cell.split()) > 25] == []


def test_the_benchmark_rewrites_its_own_tables_and_the_chart(tmp_path):
    (tmp_path / "performance.md").write_text("<!-- table: programs 1 -->\nold\n<!-- end -->\nkept\n"
                                             "<!-- table: osmesa -->\nother\n<!-- end -->\n")
    table = "| Program | A frame has | Speed-up |\n|---|---|--:|\n| Slow | a box | 0.5x |\n| A & B | text | 9.0x |\n"
    write = "import pathlib, sys, report; report.write(pathlib.Path(sys.argv[1]), 'programs', sys.argv[2])"
    output(run(sys.executable, "-B", "-c", write, tmp_path, table, cwd=ROOT / "benchmarks"))
    page = (tmp_path / "performance.md").read_text()
    assert table + "<!-- end -->\nkept" in page and "other" in page and "old" not in page
    labels = re.findall(r">([^<>]+)</text>", (tmp_path / "programs.svg").read_text())
    assert labels[1:5] == ["A &amp; B: text", "9.0x", "Slow: a box", "0.5x"]
