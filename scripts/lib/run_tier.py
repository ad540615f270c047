"""Usage: run_tier.py BUILD-FOLDER TIER. Runs `meson test`, which counts processes, and counts the cases in them."""

import json
import re
import subprocess
import sys
from pathlib import Path


def main() -> int:
    build, tier = sys.argv[1:]
    log = Path(build, "meson-logs", f"cases-{tier}.json")
    log.unlink(missing_ok=True)
    command = ["meson", "test", "-C", build, "--no-rebuild", "--print-errorlogs", "--setup", tier, "--logbase", "cases"]
    status = subprocess.run(command, check=False).returncode

    passed = failed = skipped = 0
    for process in map(json.loads, log.read_text().splitlines()):
        cases = sum(map(int, re.findall(r"^\[  PASSED  \] (\d+)", process["stdout"], re.MULTILINE)))
        passed += cases
        skips = re.findall(r"^SKIPPED (\S+)$", process["stdout"], re.MULTILINE)
        skipped += len(skips)
        for name in skips:
            print(f"SKIPPED {name} in {process['name'].split()[-1]}")
        # A pattern that matches nothing is a mistake too.
        if process["result"] != "OK" or cases + len(skips) == 0:
            failed += max(len(re.findall(r"^\[  FAILED  \] .* ms\)$", process["stdout"], re.MULTILINE)), 1)
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    return 1 if failed else status


if __name__ == "__main__":
    sys.exit(main())
