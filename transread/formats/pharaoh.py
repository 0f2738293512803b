"""Pharaoh: `0-0 1?2` for each pair, counted from 0, with `?` for a possible link."""

from functools import partial
from pathlib import Path

from transread.align.lines import parse_word_links
from transread.formats.certainties import Certainties
from transread.formats.model import Bitext, Settings, Word
from transread.formats.word_lines import read_word_lines, write_word_lines


def parse_words(text: str, certainty: Certainties) -> tuple[Word, ...]:
    marked, scored = parse_word_links(text), ":" in text
    return tuple(
        Word(i, j, certainty(score) if scored else None, (i, j) in marked.sure)
        for i, j, score in marked.links
    )


def read(path: Path, settings: Settings) -> Bitext:
    parse = partial(parse_words, certainty=Certainties(path))
    return read_word_lines(path, settings, parse, 0, "Write links such as 0-0 1?2 or 2-1:0.9")


def write(bitext: Bitext, path: Path, settings: Settings) -> None:
    write_word_lines(bitext, path, lambda w: f"{w.source}{'-' if w.sure else '?'}{w.target}")
