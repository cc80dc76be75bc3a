"""Follows docs/guide.md as a reader would, one fenced block after another.

An `sh` block's `fibersec` lines and a `python` block are run. A `toml` block goes where its first
line says. A `text` block stands for what the block before it printed.
"""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from validation.common import ROOT, environment

PAGE = ROOT / "docs" / "guide.md"

_BLOCK = re.compile(r"```(\w+)\n(.*?)```", re.DOTALL)
_PLACE = re.compile(r"# At the (top|end) of (\S+)\n")


def _python(folder: Path, *arguments: str) -> str:
    """What it prints, with its warnings. The rest of stderr differs from run to run."""
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=environment(),
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode:
        raise RuntimeError(f"{arguments} failed:\n{done.stdout}{done.stderr}")
    return "".join(re.findall(r"^warning: .*\n", done.stderr, re.MULTILINE)) + done.stdout


def _add_to_file(folder: Path, addition: str) -> None:
    place, name = _PLACE.match(addition).groups()
    text = (folder / name).read_text("utf-8")
    (folder / name).write_text(addition + text if place == "top" else text + addition, "utf-8")


def followed(folder: Path) -> str:
    """The page with today's outputs. The files that it makes are left in `folder`."""
    shutil.copytree(ROOT / "docs" / "examples", folder / "docs" / "examples")
    printed = ""

    def follow(block: re.Match) -> str:
        nonlocal printed
        language, content = block.groups()
        if language == "sh":
            commands = re.findall(r"^fibersec .*", content, re.MULTILINE)
            printed = "".join(_python(folder, "-m", *shlex.split(line)) for line in commands)
        elif language == "python":
            printed = _python(folder, "-c", content)
        elif language == "toml":
            _add_to_file(folder, content)
        else:
            content = "".join(f"{line.rstrip()}\n" for line in printed.splitlines())
        return f"```{language}\n{content}```"

    return _BLOCK.sub(follow, PAGE.read_text("utf-8"))
