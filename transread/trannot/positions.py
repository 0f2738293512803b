"""Positions as trAnnot spells them: `DOC 1.3.1.0-2`."""

import re
from functools import lru_cache

from transread.trannot.model import Position

_NODE = re.compile(r"\s*(\S+)\s+([0-9]+(?:\.[0-9]+)*)")
_new = tuple.__new__  # twice as fast as the class's own constructor, and a novel has millions


@lru_cache(maxsize=4096)  # neighbouring words share their text node
def _parse_node(text: str) -> tuple[str, tuple[int, ...]]:
    match = _NODE.fullmatch(text)
    if match is None:
        raise ValueError(text)
    return match[1], tuple(map(int, match[2].split(".")))


def parse_ends(begin: str, end: str) -> tuple[Position, Position]:
    """Two positions at once, in half the time when they share their text node, as words do."""
    node, _, first = begin.rpartition("-")
    end_node, _, last = end.rpartition("-")
    if node == end_node and first.isdecimal() and last.isdecimal():
        try:
            doc, path = _parse_node(node)
            return _new(Position, (doc, path, int(first))), _new(Position, (doc, path, int(last)))
        except ValueError:
            pass
    return parse_position(begin), parse_position(end)


def parse_position(text: str) -> Position:
    """The inverse of `str(position)`. Raises ValueError for anything else."""
    node, _, offset = text.rstrip().rpartition("-")
    try:
        if offset.isascii() and offset.isdigit():
            return _new(Position, (*_parse_node(node), int(offset)))
    except ValueError:
        pass
    raise ValueError(f"{text[:80]!r} is not a position such as 'doc 1.3.1.0-2'")
