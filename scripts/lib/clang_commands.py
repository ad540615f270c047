"""Rewrites GCC's compile_commands.json, from standard input, for clang-tidy: one command for each file of ours."""

import json
import re
import sys

# .clang-tidy makes the warnings in our own files errors.
GCC_ONLY = re.compile(r" -(flifetime-dse|mtls-dialect)=\S+| -Werror(?= )")


def main() -> None:
    commands = {
        entry["file"]: {**entry, "command": GCC_ONLY.sub("", entry["command"]) + " -Wno-unknown-warning-option"}
        for entry in reversed(json.load(sys.stdin))
        if "subprojects/" not in entry["file"]
    }
    json.dump(list(commands.values()), sys.stdout)


if __name__ == "__main__":
    main()
