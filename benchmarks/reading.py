"""CPU time to open and segment books: `python -m benchmarks.reading DATA`."""

import argparse
import time
from pathlib import Path

from transread.epub import open_book
from transread.text import segment


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder that holds books/")
    parser.add_argument("--book", default="monte-cristo")
    args = parser.parse_args()
    print("| Book | Sentences | Tokens | Open and segment | Spans of all tokens |")
    print("|---|--:|--:|--:|--:|")
    for path in sorted((args.data / "books" / args.book).glob("*.epub")):
        start = time.process_time()
        book = segment(open_book(path))
        segmented = time.process_time()
        tokens = sum(len(book.token_spans(index)) for index in range(len(book.sentences)))
        times = f"{segmented - start:.1f} s | {time.process_time() - segmented:.1f} s"
        print(f"| {args.book}/{path.name} | {len(book.sentences):,} | {tokens:,} | {times} |")


if __name__ == "__main__":
    main()
