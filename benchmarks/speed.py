"""Whole builds beside bare encoding and SimAlign: `python -m benchmarks.speed DATA`.

Run it on an otherwise idle machine, under Linux or macOS (it reads a child's peak memory).
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

from benchmarks import peers
from transread.align.model import Options, TokenPair
from transread.align.neural.corpus import Corpus, token_indices
from transread.align.neural.engine import align_books
from transread.align.neural.workers import in_order
from transread.epub import open_book
from transread.text import segment
from transread.text.model import Role, Sentence

COMMAND = [sys.executable, "-m", "transread"]
SAMPLE_PAIRS = 200
BLOCK = 440  # sentences encoded together, as many as a passage of a build has


class Run(NamedTuple):
    seconds: float
    megabytes: float


def run(*command: str | Path) -> Run:
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Run(time.perf_counter() - start, usage.ru_maxrss * unit / 1e6)


def read_sentences(book: Path) -> list[Sentence]:
    return [s for s in segment(open_book(book)).sentences if s.role != Role.BOILERPLATE]


def count_words(sentences: list[Sentence]) -> int:
    return sum(len(sentence.text.split()) for sentence in sentences)


def bare_encoding(sentences: list[Sentence]) -> float:
    """Seconds to run the loaded encoder on all cores over sentences already cut into pieces."""
    corpus = Corpus(sentences, [], Options())
    text = corpus.texts[0]

    def encode(first: int) -> None:
        tokens, starts = token_indices(text.starts, np.arange(len(sentences))[first:][:BLOCK])
        corpus.encoders[0].encode(corpus.pieces[0], text.words[tokens], starts)

    encode(len(sentences) - 1)
    start = time.perf_counter()
    list(in_order(encode, range(0, len(sentences), BLOCK), None))
    return time.perf_counter() - start


def simalign_speed(environment: Path, source: list[Sentence], target: list[Sentence]) -> float:
    """Words a second on sentence pairs drawn from the whole book, its loading left out."""
    batches = align_books(source, target, Options(), with_words=False)
    links = [k.sentences for batch in batches for k in batch if all(k.sentences[:2])]
    sample = [
        ([source[i] for i in link.source], [target[j] for j in link.target])
        for link in links[:: max(1, len(links) // SAMPLE_PAIRS)]
    ]
    pairs = [
        TokenPair(*(tuple(token for s in side for token in s.tokens) for side in sides))
        for sides in sample
    ]
    words = sum(count_words(left + right) for left, right in sample)
    return words / peers.simalign(environment, pairs).seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder that holds books/NAME/{en,fr}.epub")
    parser.add_argument("--books", nargs="+", default=["alice", "bovary", "monte-cristo"])
    parser.add_argument("--peers", type=Path, help="an environment with simalign, to time it too")
    parser.add_argument("--offline", action="store_true", help="time the offline engine too")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        # Children first: one started later would inherit this process's peak memory.
        samples = Path(__file__).parent.parent / "samples"
        for engine in ("neural", "offline")[: 1 + args.offline]:
            warm = samples / "book_en.epub", samples / "book_fr.epub", "-o", Path(scratch, "warm")
            run(*COMMAND, "build", *warm, "--engine", engine)
        pairs = {
            n: [args.data / "books" / n / f"{x}.epub" for x in ("en", "fr")] for n in args.books
        }
        runs = {}
        for name, pair in pairs.items():
            build = [*COMMAND, "build", *pair, "-o", Path(scratch, name)]
            runs[name] = (
                run(*build),
                run(*COMMAND, "validate", Path(scratch, name, "alignment.xml")),
            )
            if args.offline:
                print(f"{name}, offline engine: {run(*build, '--engine', 'offline')}", flush=True)
    bare_python = median(run(sys.executable, "-c", "pass").seconds for _ in range(21))
    help_time = median(run(*COMMAND, "--help").seconds for _ in range(21))
    print(f"--help: {1000 * help_time:.0f} ms, {help_time / bare_python:.1f} x a bare Python")
    for name, (built, validated) in runs.items():
        source, target = map(read_sentences, pairs[name])
        words, bare = count_words(source + target), bare_encoding(source + target)
        print(
            f"{name}: {words:,} words; build {built.seconds:.1f} s, {built.megabytes:.0f} MB, "
            f"{words / built.seconds:,.0f} words/s; bare encoding {bare:.1f} s "
            f"({built.seconds / bare:.2f} x); validate {validated.seconds:.1f} s",
            flush=True,
        )
        if args.peers and name == args.books[len(args.books) // 2]:
            theirs = simalign_speed(args.peers, source, target)
            print(f"  SimAlign {theirs:,.0f} words/s ({words / built.seconds / theirs:.1f} x)")


if __name__ == "__main__":
    main()
