"""Reading users' text files however they were saved, and writing files whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO
from uuid import uuid4


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text, with `\\n` for every line end."""
    return path.read_text(encoding=encoding or "utf-8-sig")


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    """The file's lines. An empty line keeps its place."""
    text = read_text(path, encoding)
    return text.removesuffix("\n").split("\n") if text else []


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` only if the block ends without an error."""
    scratch = path.with_name(f".{path.name}.{uuid4().hex[:8]}.tmp")
    try:
        with scratch.open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
