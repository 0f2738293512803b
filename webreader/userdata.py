"""Small versioned JSON files in the user's data folder, safe across tabs and processes."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock

from transread.errors import InputError
from transread.files import atomic_write

VERSION = 1


def read(path: Path) -> dict[str, Any]:
    try:
        stored = json.loads(path.read_bytes())
    except FileNotFoundError:
        return {"version": VERSION}
    except ValueError:
        stored = None
    if not isinstance(stored, dict) or not isinstance(stored.get("version"), int):
        raise InputError(path, "the file is damaged", "Restore it, or move it away to start afresh")
    if stored["version"] > VERSION:
        raise InputError(path, "a newer release wrote this file", "Upgrade transread")
    return stored


@contextmanager
def changing(path: Path) -> Iterator[dict[str, Any]]:
    """The file's content, which is written back when the block ends."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(path.with_name(f".{path.name}.lock"), timeout=60):
        stored = read(path)
        yield stored
        with atomic_write(path) as stream:
            stream.write(json.dumps(stored, ensure_ascii=False, indent=1).encode(errors="replace"))
