"""Usage: patch_list.py SERIES-FOLDER. Prints the page that lists the patches, from the trailers of their messages."""

import email
import sys
from dataclasses import dataclass
from pathlib import Path

INTRODUCTION = """# The patches

`scripts/patches save` writes this page from the messages of the patches in `subprojects/packagefiles/mesa`.
[Developing](developing.md#change-a-patch) shows how to change one.

| Kind | Meaning |
|---|---|
| fix | It corrects a fault of Mesa's own, and is meant for upstream. |
| speed | It makes Mesa's own code faster, and is meant for upstream. |
| default | It chooses differently from Mesa, for the sake of old programs. |
| build | It fits Mesa into our build. |
| hook | It calls our code, or depends on our switches. |

A patch of the first two kinds applies to the release alone, or after those that it needs and whatever they need. A test
checks that with `git apply`, and does not compile the result.

The switch is the flag of `RASTERPOS_DEBUG` that turns the patch off. The flags come with a later patch, so that the
earlier ones stand alone. [Conformance](conformance.md) says where the tests are. Some patches name no test.

| Number | Subject | Kind | Switch | Test | Needs |
|--:|---|---|---|---|---|"""


@dataclass(frozen=True)
class Patch:
    file: Path
    subject: str
    message: str

    @property
    def number(self) -> int:
        return int(self.file.name[:4])

    def trailers(self, key: str) -> list[str]:
        return [line.removeprefix(f"{key}: ") for line in self.message.splitlines() if line.startswith(f"{key}: ")]


def read_series(folder: Path) -> list[Patch]:
    series = []
    for file in sorted(folder.glob("*.patch")):
        mail = email.message_from_string(file.read_text(errors="replace").split("\ndiff --git ")[0])
        series.append(Patch(file, " ".join(mail["Subject"].split()), str(mail.get_payload())))
    return series


def page(series: list[Patch]) -> str:
    numbers = {patch.subject: str(patch.number) for patch in series}
    lines = [INTRODUCTION]
    for patch in series:
        switches, tests = ([f"`{value}`" for value in patch.trailers(key)] for key in ("Switch", "Test"))
        needs = [numbers.get(subject, subject) for subject in patch.trailers("Needs")]
        cells = [[str(patch.number)], [patch.subject], patch.trailers("Kind"), switches, tests, needs]
        lines.append("| " + " | ".join(", ".join(cell) for cell in cells) + " |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    sys.stdout.write(page(read_series(Path(sys.argv[1]))))
