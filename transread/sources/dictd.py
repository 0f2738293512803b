"""Dictionaries of the DICT server, as FreeDict publishes them: `.index` and `.dict[.dz]`."""

import string
from pathlib import Path

from transread.errors import InputError
from transread.files import read_lines
from transread.sources.dictionary import REINSTALL, Dictionary, read_beside

_DIGITS = {
    d: n for n, d in enumerate(string.ascii_uppercase + string.ascii_lowercase + "0123456789+/")
}
_METADATA = ("00database", "00-database")


def read_dictd(path: Path) -> Dictionary:
    """`path` is the index."""
    articles = read_beside(path, ".dict.dz", ".dict")
    index, name = [], path.stem
    for number, line in enumerate(read_lines(path), 1):
        if not line.strip():
            continue
        try:
            headword, start, length, *original = line.split("\t")
            offset, size = _number(start), _number(length)
        except (ValueError, KeyError):
            raise InputError(path, f"line {number} is not a dictd index entry", REINSTALL) from None
        if not headword.startswith(_METADATA):
            index.append(("".join(original[:1]) or headword, offset, size))
        elif headword.endswith("short"):
            title = _decode(articles[offset : offset + size]).strip().rpartition("\n")[2]
            name = title.strip() or name
    return Dictionary(path, name, index, articles, _decode)


def _number(digits: str) -> int:
    value = 0
    for digit in digits.strip():
        value = value * 64 + _DIGITS[digit]
    return value


def _decode(article: bytes) -> str:
    try:
        return article.decode()
    except UnicodeDecodeError:  # the format's older dictionaries declare no encoding
        return article.decode("latin-1")
