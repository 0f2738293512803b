"""Runs in the peers' environment: a JSON request on standard input, a JSON reply on output."""

import json
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

from eflomal import Aligner


def read_links(path: Path, count: int) -> list[list[list[int]]]:
    lines = path.read_text(encoding="ascii").split("\n")[:count]
    return [sorted([*map(int, link.split("-"))] for link in line.split()) for line in lines]


def main() -> None:
    request = json.load(sys.stdin)
    text = request["pairs"] + request["train_on"]
    source, target = ([" ".join(pair[side]) for pair in text] for side in (0, 1))
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(folder, name) for name in ("forward", "backward")}
        start = time.perf_counter()
        Aligner().align(source, target, *map(str, files.values()))
        seconds = time.perf_counter() - start
        links = {name: read_links(path, len(request["pairs"])) for name, path in files.items()}
    print(json.dumps({"links": links, "seconds": seconds, "version": version("eflomal")}))


if __name__ == "__main__":
    main()
