"""Runs in the peers' environment: a JSON request on standard input, a JSON reply on output."""

import json
import sys
import time
from importlib.metadata import version

from simalign import SentenceAligner

# Each variant's letter among SimAlign's settings, and its key among the results.
VARIANTS = {"argmax": ("a", "inter"), "itermax": ("i", "itermax")}


def main() -> None:
    request = json.load(sys.stdin)
    names = request["variants"]
    aligner = SentenceAligner(
        model="google-bert/bert-base-multilingual-cased",
        matching_methods="".join(VARIANTS[name][0] for name in names),
    )
    aligner.get_word_aligns(["Warm", "up"], ["Échauffement"])
    start = time.perf_counter()
    found = [aligner.get_word_aligns(source, target) for source, target in request["pairs"]]
    seconds = time.perf_counter() - start
    links = {name: [pair[VARIANTS[name][1]] for pair in found] for name in names}
    print(json.dumps({"links": links, "seconds": seconds, "version": version("simalign")}))


if __name__ == "__main__":
    main()
