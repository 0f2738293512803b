"""Writes docs/cli.md from the real `--help`. Run it with `make docs`."""

import argparse
import io
import os
import re
from contextlib import redirect_stdout, suppress
from pathlib import Path
from unittest.mock import patch

from transread.cli.main import COMMANDS, make_parser

PAGE = Path(__file__).parents[2] / "docs" / "cli.md"
INTRODUCTION = """\
# Command reference

Results go to standard output; progress and notices go to standard error. The exit status is 0 on
success, 1 for an error that is explained on one line, 2 for a wrong command line, and 130
after Ctrl-C.

This page is generated from `--help` by `make docs`.
"""


def subcommands(parser):
    actions = [each for each in parser._actions if isinstance(each, argparse._SubParsersAction)]
    return actions[0].choices if actions else {}


def invocations():
    yield []
    for command in COMMANDS:
        yield [command]
        for name in subcommands(subcommands(make_parser(command))[command]):
            yield [command, name]


def help_text(words):
    environment = {"COLUMNS": "100", "NO_COLOR": "1", "PYTHON_COLORS": "0"}
    with patch.dict(os.environ, environment), redirect_stdout(io.StringIO()) as out:  # noqa: SIM117
        with suppress(SystemExit):
            make_parser(words[0] if words else None).parse_args([*words, "--help"])
    return out.getvalue()


def reference():
    sections = [
        f"## {' '.join(['transread', *words])}\n\n```text\n{help_text(words)}```\n"
        for words in invocations()
    ]
    return "\n".join([INTRODUCTION, *sections])


def comparable(text):
    """Releases of Python wrap differently, and from 3.13 `-o X, --out X` reads `-o, --out X`."""
    return re.sub(r"\s+", "", re.sub(r"(?m)^(  -\w) \S+, ", r"\1, ", text))


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
