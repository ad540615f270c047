"""The GL-level tests that docs/developers/conformance.md gives for our differences from stock Mesa do fail there."""

import re

import pytest

from running import GL_TESTS, ROOT, UNPATCHED, run

NO_SUCH_MESA = 77
PAGE = (ROOT / "docs/developers/conformance.md").read_text()
DIFFERENCES = PAGE.split("## Where we differ from stock")[1].split("\n## ")[0]
# Stock Mesa may win the race that this one shows.
RACES = {"Geometry.AQueryThatIsBegunAgainStartsAtZero"}


@pytest.mark.parametrize("name", sorted(set(re.findall(r"`(\w+\.\w+)` \|$", DIFFERENCES, re.MULTILINE)) - RACES))
def test_it_fails_on_stock_mesa(name, display):
    result = run(UNPATCHED, GL_TESTS, f"--gtest_filter={name}", display=display)
    if result.returncode == NO_SUCH_MESA or f"SKIPPED {name}" in result.stdout:
        pytest.skip(f"{name} cannot run on stock Mesa here")
    assert f"[ RUN      ] {name}" in result.stdout or result.returncode < 0
    assert result.returncode != 0
