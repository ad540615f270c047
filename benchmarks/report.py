#!/usr/bin/python3 -B
"""Runs the benchmarks, and writes their tables into docs/performance.md and their chart into docs/programs.svg.

In the page, a table lies between the comments `table: BENCHMARK [PART]` and `end`.
"""

import argparse
import json
import re
import subprocess
from pathlib import Path

from chart import bar_chart

DOCS = Path(__file__).resolve().parents[1] / "docs"
PLACE = re.compile(r"(<!-- table: (\S+) ?(\S*) -->\n).*?(<!-- end -->)", re.DOTALL)
# The parts of the workloads' table: what each shows, and how its workloads' names start.
PARTS = {
    "positions": ("glRasterPos alone", ("positions",)),
    "text": ("Text", ("labels-", "glyph-")),
    "images": ("Images and copies", ("image-", "scroll", "copy-")),
    "frames": ("Lines, points, faces and picking", ("frame-",)),
    "meshes": ("Large meshes", ("mesh-",)),
    "textures": ("Passes and textures", ("pass-", "texture-")),
    "other": ("Other work", ("geometry-", "linking", "contexts")),
}

# Each row maps the headings to its cells.
Table = list[dict[str, str]]


def read_tables(text: str) -> list[Table]:
    tables = []
    for block in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        headings, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in block.splitlines())
        if len(set(headings)) != len(headings):
            raise SystemExit(f"two columns have one heading: {headings}")
        tables.append([dict(zip(headings, row, strict=True)) for row in rows])
    return tables


def markdown(table: Table) -> str:
    """A column with no figure and no text is left out."""
    headings = [heading for heading in table[0] if any(row[heading] for row in table)]
    rules = ["--:" if all(re.fullmatch(r"[-\d.x%*]*", row[name]) for row in table) else "---" for name in headings]
    lines = [headings, *([row[heading] for heading in headings] for row in table)]
    head, *body = ("| " + " | ".join(cells) + " |\n" for cells in lines)
    return head + "|" + "|".join(rules) + "|\n" + "".join(body)


def speed_up(row: dict[str, str]) -> float:
    return float(row["Speed-up"].split("x")[0])


def marked(row: dict[str, str]) -> str:
    figure = row["Speed-up"].split()[0]
    return f"**{figure}**" if "slower" in row["Speed-up"] else figure


def with_both_sizes(rows: Table) -> Table:
    large = {row["Workload"]: row for row in rows if row["Size"] == "10x"}
    return [{**{heading: row[heading] for heading in ("Workload", "Faster reference", "Its ms", "Ours, ms")},
             "Speed-up": marked(row),
             "Speed-up at 10x": marked(large[row["Workload"]]) if large else "",
             **{heading: row[heading] for heading in ("Time over memcpy's", "Peak MB over its")},
             "The same at 10x": large[row["Workload"]]["Peak MB over its"] if large else ""}
            for row in rows if row["Size"] == "1x"]


def in_part(rows: Table, part: str) -> Table:
    return [row for row in rows if row["Workload"].startswith(PARTS[part][1])]


def summary(rows: Table) -> Table:
    def extremes(part: str) -> dict[str, str]:
        worst, *_, best = sorted(in_part(rows, part), key=speed_up)
        return {"Best": marked(best), "For": f"{best['Workload']} at {best['Size']}",
                "Worst": marked(worst), "That is for": f"{worst['Workload']} at {worst['Size']}"}

    return [{"Drawing": title, **extremes(part)} for part, (title, _) in PARTS.items()]


def section(benchmark: str, part: str, tables: list[Table]) -> str:
    if benchmark == "workloads":
        return markdown(summary(tables[0]) if part == "summary" else with_both_sizes(in_part(tables[0], part)))
    if benchmark == "one-thread":
        return markdown(with_both_sizes(tables[0]))
    if benchmark == "first-frame":
        return markdown([{**row, "Speed-up": marked(row)} for row in tables[0]])
    return "\n".join(map(markdown, [tables[int(part) - 1]] if part else tables))


def write(docs: Path, benchmark: str, output: str) -> None:
    tables = read_tables(output)
    page = docs / "performance.md"
    page.write_text(PLACE.sub(lambda place: place[1] + section(benchmark, place[3], tables) + place[4]
                              if place[2] == benchmark else place[0], page.read_text()))
    if benchmark == "programs":
        gains = {f"{row['Program']}: {row['A frame has']}": speed_up(row) for row in tables[0]}
        (docs / "programs.svg").write_text(bar_chart("Frame rate on rasterpos, over that on the system's Mesa", gains))


def run(build: Path, benchmark: str) -> str:
    subprocess.run(["meson", "test", "-C", build, "--benchmark", "--logbase", "report", benchmark], check=True)
    log = max(build.glob("meson-logs/report*.json"), key=lambda file: file.stat().st_mtime)
    return str(json.loads(log.read_text())["stdout"])


def main() -> None:
    names = list(dict.fromkeys(place[2] for place in PLACE.finditer((DOCS / "performance.md").read_text())))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("benchmarks", nargs="*", help="by default all: " + ", ".join(names))
    arguments = parser.parse_args()
    for name in arguments.benchmarks or names:
        write(DOCS, name, run(arguments.build, name))


if __name__ == "__main__":
    main()
