"""Open oversized and malformed books under a cap on memory and time: `python -m benchmarks.limits`.

Each must be read or refused with a message; a crash, or reaching a cap, fails. It needs Unix.
"""

import io
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from transread.epub.compose import Chapter, compose_epub
from transread.epub.limits import MIB

MEMORY_CAP, SECONDS_CAP = 1536 * MIB, 30
CHAPTER = "OEBPS/ch1.xhtml"
_OPEN = f"""
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, ({MEMORY_CAP}, {MEMORY_CAP}))
resource.setrlimit(resource.RLIMIT_CPU, ({SECONDS_CAP}, {SECONDS_CAP}))
from transread.epub import open_book
from transread.errors import InputError
from transread.text import segment
try:
    result = f"read, {{len(segment(open_book(sys.argv[1]), 'en').sentences):,}} sentences"
except InputError as error:
    result = "refused: " + error.cause
usage = resource.getrusage(resource.RUSAGE_SELF)
print(f"{{result}} | {{usage.ru_utime + usage.ru_stime:.1f}} | {{usage.ru_maxrss // 1024}}")
"""


def book(chapter: str, repeats: int = 1, extras: int = 0) -> bytes:
    """A book whose one chapter is `chapter` over and over, with some empty files."""
    plain = zipfile.ZipFile(io.BytesIO(compose_epub("Book", [Chapter("One", "")])))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in set(plain.namelist()) - {CHAPTER}:
            archive.writestr(name, plain.read(name))
        with archive.open(CHAPTER, "w") as stream:
            for _ in range(repeats):
                stream.write(chapter.encode())
        for number in range(extras):
            archive.writestr(str(number), b"", zipfile.ZIP_STORED)
    return buffer.getvalue()


def page(body: str, doctype: str = "") -> bytes:
    return book(f'{doctype}<html xmlns="http://www.w3.org/1999/xhtml"><body>{body}</body></html>')


def understated() -> bytes:
    data = book(" " * MIB, 300)
    return data.replace((300 * MIB).to_bytes(4, "little"), (1000).to_bytes(4, "little"))


_NESTED = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
CASES: dict[str, Callable[[], bytes]] = {
    "1.1 GiB of spaces": lambda: book(" " * MIB, 1100),
    "300 MiB that claim to be 1 KB": understated,
    "100,000 files": lambda: book("<p>a</p>", extras=100_000),
    "Entities nested ten deep": lambda: page("&e10;", f'<!DOCTYPE a [<!ENTITY e0 "a">{_NESTED}]>'),
    "A long entity, used often": lambda: page(
        "&a;" * 100_000, f'<!DOCTYPE a [<!ENTITY a "{"a" * 100_000}">]>'
    ),
    "400,000 nested elements": lambda: page("<i>" * 400_000 + "</i>" * 400_000),
    "190,000 unclosed elements": lambda: page("<br>" + "<div>a" * 190_000),
    "Unclosed elements, then stray end tags": lambda: page("<b>a" * 900 + "</i>" * 190_000),
    "5 million tags": lambda: page("<br/>" * 5_000_000),
    "900,000 paragraphs, ill-formed": lambda: page("<p>a" * 900_000),
    "190,000 paragraphs, ill-formed": lambda: page("<p>a" * 190_000),
    "30 MiB of short sentences": lambda: page("No. " * (30 * MIB // 4)),
    "One word of 10 MiB": lambda: page("a" * 10 * MIB),
    "1 MiB each of stops, quotes, brackets, spaces": lambda: page(
        "a".join(mark * MIB for mark in ('"', ".", "[", " "))
    ),
}


def main() -> int:
    failed = False
    print("| Input | Result | CPU seconds | Peak MiB |\n|---|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.epub")
        for name, make in CASES.items():
            path.write_bytes(make())
            run = subprocess.run(
                [sys.executable, "-c", _OPEN, path],
                capture_output=True,
                text=True,
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            )
            failed |= run.returncode != 0
            cause = run.stderr.strip().rpartition("\n")[2]
            print(f"| {name} | {run.stdout.strip() or f'FAILED ({run.returncode}) {cause}'} |")
    return failed


if __name__ == "__main__":
    sys.exit(main())
