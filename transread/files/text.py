"""Text files in any usual encoding, with any line ends."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from functools import lru_cache
from os import PathLike
from pathlib import Path

from transread.errors import InputError

log = logging.getLogger(__name__)

Name = str | PathLike[str]

_SAVE_AS_UTF8 = "Save it as UTF-8 text"
_SAMPLE_BYTES = 1 << 20
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = (
    *("cp1252", "mac_roman", "cp850", "cp1250", "iso8859_2", "cp1254", "cp1257"),
    *("cp1251", "koi8_r", "cp866", "cp1253", "cp1255", "cp1256", "cp874"),
    *("cp932", "euc_jp", "gb18030", "big5", "cp949"),
)
# What other code pages look like when they are read as Windows-1252.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4,}|[a-z][À-Þ]|[A-Za-z][¡-¬®-³µ¶¸¹¼-¿‚„†‡‰ˆ˜][a-z]|[ýþðžšÝÞÐŽŠƒ¤¦¨¬¯¸×÷\ufffd]"
)


def _marked_encoding(data: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 50, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess_code_page(data: bytes, name: Name) -> str:
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    if len(sample) > _SAMPLE_BYTES:
        sample = sample[: sample.rfind(b" ", 0, _SAMPLE_BYTES)]
    western = sample.decode("cp1252", "replace")
    unusual = sum(map(len, _NOT_WESTERN.findall(western)))
    accented = len(western) - len(western.encode("ascii", "ignore"))
    if unusual * 20 <= accented and "\ufffd" not in western:
        return "cp1252"
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    if best is None:
        raise InputError(name, "its encoding is not UTF-8, and cannot be told", _SAVE_AS_UTF8)
    return best.encoding


@lru_cache(maxsize=8)  # one notice, however many passes are made over the file
def _report_guess(name: str, _size: int, encoding: str) -> None:
    log.warning(
        "%s is not UTF-8, and was read as %s. If that is wrong, save it as UTF-8.", name, encoding
    )


def _decode_unmarked(data: bytes, name: Name) -> str:
    if b"\0" in data:
        raise InputError(name, "this is not a text file", _SAVE_AS_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        lenient = data.decode("utf-8", "replace")
    faults = lenient.count("\ufffd")
    if len(lenient) - len(lenient.encode("ascii", "ignore")) - faults > 2 * faults:
        return _decode(data, "utf-8", name)  # damaged UTF-8, which a code page would garble
    encoding = _guess_code_page(data, name)
    _report_guess(str(name), len(data), encoding)
    return _decode(data, encoding, name)


def _decode(data: bytes, encoding: str, name: Name) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        remedy = "Name one such as utf-8 or windows-1252"
        raise InputError(name, f"there is no encoding called {encoding!r}", remedy) from None
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = f"line {line} has bytes that are not {encoding.upper()}"
        raise InputError(name, cause, "Correct that line, or save the file as UTF-8") from None


def decode_text(data: bytes, name: Name, encoding: str | None = None) -> str:
    """The text, with `\\n` for every line end. A guessed code page gets a notice about `name`."""
    encoding = encoding or _marked_encoding(data)
    text = _decode(data, encoding, name) if encoding else _decode_unmarked(data, name)
    # Files joined end to end have a byte-order mark at each joint.
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\n\ufeff", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text, with `\\n` for every line end."""
    return decode_text(path.read_bytes(), path, encoding)


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    """The file's lines. An empty line keeps its place."""
    text = read_text(path, encoding)
    return text.removesuffix("\n").split("\n") if text else []


def _streamable_encoding(path: Path, encoding: str | None) -> str | None:
    """The given or marked encoding, or else UTF-8, provided that the whole file is in it."""
    with path.open("rb") as stream:
        encoding = encoding or _marked_encoding(stream.peek(4096)) or "utf-8"
        try:
            text = io.TextIOWrapper(stream, encoding)
            while chunk := text.read(_SAMPLE_BYTES):
                if "\0" in chunk:
                    return None
        except (UnicodeError, LookupError):
            return None
    return encoding


def iter_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """`read_lines`, in constant memory unless the encoding has to be guessed."""
    known = _streamable_encoding(path, encoding) if path.is_file() else None
    if known is None:
        yield from read_lines(path, encoding)
        return
    with path.open(encoding=known) as stream:
        for line in stream:
            if line := line.lstrip("\ufeff").removesuffix("\x1a"):
                yield line.removesuffix("\n")
