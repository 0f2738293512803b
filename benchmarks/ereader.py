"""Check the bilingual EPUB with EPUBCheck: `python -m benchmarks.ereader DATA`.

It fails if any layout has an error of a kind that neither input has. `epubcheck` must be on PATH.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import get_args

from transread.formats.model import Layout

SAMPLES = Path(__file__).parent.parent / "samples"


def epubcheck(path: Path, scratch: Path) -> Counter[str]:
    """The count of each kind of error."""
    program = shutil.which("epubcheck")
    if program is None:
        sys.exit(
            "epubcheck is not on PATH. Install it from https://www.w3.org/publishing/epubcheck/"
        )
    # Debian's command is a link to the jar itself.
    command = ["java", "-jar", program] if Path(program).resolve().suffix == ".jar" else [program]
    report = scratch / "report.json"
    report.unlink(missing_ok=True)
    subprocess.run([*command, path, "--json", report], capture_output=True)
    errors: Counter[str] = Counter()
    for message in json.loads(report.read_text(encoding="utf-8"))["messages"]:
        if message["severity"] in ("ERROR", "FATAL"):
            errors[f"{message['ID']} {message['message']}"] += len(message["locations"])
    return errors


def transread(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "transread", *arguments], check=True, stdout=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder that holds books/")
    parser.add_argument("--built", type=Path, help="a folder of books already built, by name")
    parser.add_argument("--books", nargs="+", default=["samples", "alice", "bovary"])
    args = parser.parse_args()
    failed = False
    print("| Book | Errors in the inputs | Layout | Errors | Size |\n|---|--:|---|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for book in args.books:
            folder = (args.built or scratch) / book
            if not folder.exists():
                folder = scratch / book
                stem = SAMPLES / "book_" if book == "samples" else f"{args.data}/books/{book}/"
                transread("build", f"{stem}en.epub", f"{stem}fr.epub", "-o", folder)
            before = epubcheck(folder / "source.epub", scratch)
            before += epubcheck(folder / "target.epub", scratch)
            for layout in get_args(Layout):
                out = scratch / f"{book}-{layout}.epub"
                transread("convert", folder, out, "--layout", layout)
                errors, size = epubcheck(out, scratch), out.stat().st_size // 1024
                print(f"| {book} | {before.total()} | {layout} | {errors.total()} | {size:,} KiB |")
                for error in errors.keys() - before.keys():
                    failed = True
                    print(f"new error: {error}", file=sys.stderr)
    return failed


if __name__ == "__main__":
    sys.exit(main())
