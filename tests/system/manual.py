"""The commands of the README and of the install page. A comment before each block gives it a name."""

import os
import re

from running import ROOT, run

PAGES = (ROOT / "README.md").read_text() + (ROOT / "docs/install.md").read_text()
COMMANDS = dict(re.findall(r"^<!-- run: (\S+) -->\n```sh\n(.*?)^```", PAGES, re.MULTILINE | re.DOTALL))


def follow(script, tools, stand_ins, within=(), **options):
    """Runs it as a reader would. Each stand-in is the text of a shell script, and is made in the folder `tools`."""
    tools.mkdir(exist_ok=True)
    for name, text in {"sudo": 'exec "$@"', **stand_ins}.items():
        (tools / name).write_text(f"#!/bin/bash\n{text}\n")
        (tools / name).chmod(0o700)
    path = f"{tools}:{options.pop('first_on_path', tools)}:{os.environ['PATH']}"
    return run(*within, "bash", "-ec", script, PATH=path, **options)
