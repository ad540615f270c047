"""Reads Piglit's results and our expectations, and says which results are worse."""

import bz2
import json
from pathlib import Path
from typing import Any

# A test's name, in lower case, and its status.
Outcomes = dict[str, str]

# From best to worst. Any other status, such as a crash or a timeout, is worse still.
RANKS = ["pass", "warn", "skip", "fail"]


def rank(status: str) -> int:
    return RANKS.index(status) if status in RANKS else len(RANKS)


def is_worse(status: str, than: str) -> bool:
    # A test that stops running hides its failure.
    return rank(status) > rank(than) or (status == "skip" and than != "skip")


def read_expectation(route: str) -> Outcomes:
    names = ["expected.txt", *(["expected-glx.txt"] if route == "preload" else [])]
    lines = (line for name in names for line in Path(__file__).with_name(name).read_text().splitlines())
    entries = (line.split(" ", 1) for line in lines if line and not line.startswith("#"))
    return {test.lower(): status for status, test in entries}


def results_file(folder: Path) -> Path:
    return folder / "results.json.bz2"


def read_tests(folder: Path) -> Any:
    return json.loads(bz2.decompress(results_file(folder).read_bytes()))["tests"]


def read_results(folder: Path, with_subtests: bool = False) -> Outcomes:
    outcomes: Outcomes = {}
    for name, test in read_tests(folder).items():
        outcomes[name.lower()] = test["result"]
        if with_subtests:
            outcomes.update({f"{name}@{key}".lower(): s for key, s in test["subtests"].items() if key != "__type__"})
    return outcomes


def read_output(folder: Path, names: list[str]) -> dict[str, str]:
    tests = read_tests(folder)
    return {name: tests[name]["out"] + tests[name]["err"] for name in names if name in tests}


def differences(results: Outcomes, baseline: Outcomes) -> dict[str, tuple[str, str]]:
    """For each test of the baseline whose status differs: that status, and the baseline's."""
    pairs = {name: (results.get(name, "missing"), status) for name, status in sorted(baseline.items())}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
