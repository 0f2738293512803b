"""StarDict dictionaries: `.ifo`, `.idx[.gz]`, `.dict[.dz]` and an optional `.syn`."""

import html
import re
import struct
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from transread.errors import InputError
from transread.files import read_lines
from transread.sources.dictionary import REINSTALL, Dictionary, read_beside

# Field types. The rest hold pronunciations, sounds and pictures.
_PLAIN, _MARKED_UP = "mlw", "ghx"
# Scripts, and XDXF's headword, transcription, example, label and comment.
_NOT_A_SENSE = re.compile(
    r"<(script|style|k|tr|ex|abr|co|gr)(?:\s[^<>]*)?>.*?(?:</\1>|\Z)", re.S | re.I
)
_LINE_BREAK = re.compile(r"</?(?:br|p|div|li|dd|dt|td|h[1-6]|def|dtrn|blockquote)\b[^<>]*>", re.I)
_TAG = re.compile(r"<[^<>]*>")


def read_stardict(path: Path) -> Dictionary:
    """`path` is the `.ifo` file."""
    lines = read_lines(path)
    if not lines or not lines[0].startswith("StarDict's dict ifo file"):
        raise InputError(path, "not a StarDict .ifo file", REINSTALL)
    facts = {key.strip(): value.strip() for key, _, value in (x.partition("=") for x in lines)}
    place = struct.Struct(">QI" if facts.get("idxoffsetbits") == "64" else ">II")
    try:
        index = list(_records(read_beside(path, ".idx", ".idx.gz", ".idx.dz"), place))
        if facts.get("wordcount", str(len(index))) != str(len(index)):
            raise ValueError("entries are missing")
        if facts.get("synwordcount", "0") != "0":
            synonyms = _records(read_beside(path, ".syn", ".syn.dz"), struct.Struct(">I"))
            index += [(word, *index[entry][1:]) for word, entry in synonyms]
    except (ValueError, IndexError, struct.error) as error:
        raise InputError(path, "its index is cut short or damaged", REINSTALL) from error
    articles = read_beside(path, ".dict.dz", ".dict")
    decode = partial(_decode, types=facts.get("sametypesequence", ""))
    return Dictionary(path, facts.get("bookname") or path.stem, index, articles, decode)


def _records(data: bytes, numbers: struct.Struct) -> Iterator[tuple]:
    start = 0
    while start < len(data):
        end = data.index(0, start)
        yield data[start:end].decode(errors="replace"), *numbers.unpack_from(data, end + 1)
        start = end + 1 + numbers.size


def _decode(article: bytes, types: str) -> str:
    texts = []
    for kind, field in _fields(article, types):
        if kind in _PLAIN:
            texts.append(field.decode(errors="replace"))
        elif kind in _MARKED_UP:
            markup = _LINE_BREAK.sub("\n", _NOT_A_SENSE.sub("", field.decode(errors="replace")))
            texts.append(html.unescape(_TAG.sub("", markup)))
    return "\n".join(texts)


def _fields(article: bytes, types: str) -> Iterator[tuple[str, bytes]]:
    """A text field ends at a zero byte, and a binary one starts with its size.

    Where all articles share their `types`, the type bytes are left out and the last field runs on.
    """
    remaining = list(types)
    while article:
        if remaining:
            kind = remaining.pop(0)
        else:
            kind, article = chr(article[0]), article[1:]
        if types and not remaining:
            field, article = article, b""
        elif kind.islower():
            field, _, article = article.partition(b"\0")
        else:
            end = 4 + int.from_bytes(article[:4])
            field, article = article[4:end], article[end:]
        yield kind, field
