"""The flags that several commands share."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from transread.align.model import Options


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def language(text: str) -> str:
    from transread.text.language import normalize_language

    code = normalize_language(text)
    if not code or not (code.isascii() and code.isalpha() and len(code) <= 3):
        raise argparse.ArgumentTypeError(f"{text!r} is not a language code such as en, fr or ja")
    return code


def add_method_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("aligner settings")
    group.add_argument(
        "--quality",
        choices=("fast", "best"),
        default="fast",
        help="best adds a larger model: more accurate, several times slower (default: fast)",
    )
    for side, which in (("source", "first"), ("target", "second")):
        group.add_argument(
            f"--{side}-lang",
            type=language,
            metavar="CODE",
            help=f"language of the {which} text, such as en (default: detected)",
        )
    group.add_argument(
        "--source",
        action="append",
        default=[],
        dest="sources",
        metavar="SPEC",
        help="a bilingual source: apertium:eng-spa, a dictionary, a phrase table or a TMX file; "
        "may be repeated",
    )
    group.add_argument(
        "--weights", type=Path, metavar="FOLDER", help="weights written by `transread train`"
    )
    group.add_argument(
        "--provider",
        metavar="NAME",
        help="an ONNX Runtime execution provider, such as CUDAExecutionProvider "
        "(only the CPU is tested)",
    )
    group.add_argument(
        "--threads", type=positive, metavar="N", help="threads to use (default: all cores)"
    )


def method_settings(args: argparse.Namespace) -> dict[str, Any]:
    names = ("source_lang", "target_lang", "quality", "weights", "provider", "threads")
    return {name: getattr(args, name) for name in names} | {"sources": tuple(args.sources)}


def method_options(args: argparse.Namespace, **others: Any) -> Options:
    """`others` sets further fields, or replaces those of the flags."""
    from transread.align.model import Options

    return Options(**method_settings(args) | others)
