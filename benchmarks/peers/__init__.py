"""Other projects' word aligners, run in an environment of their own.

Make one with `python -m venv PEERS && PEERS/bin/pip install simalign eflomal`.
"""

import json
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from transread.align.model import TokenPair, WordLink
from transread.errors import InputError

_REMEDY = "Name a virtual environment that has run `pip install simalign eflomal`"


class PeerRun(NamedTuple):
    links: dict[str, list[list[WordLink]]]  # by the name of each variant that one run gives
    words: int  # tokens, on both sides
    seconds: float  # on the clock, once the peer and its model are loaded
    version: str


def simalign(
    environment: Path, pairs: Sequence[TokenPair], variants: Sequence[str] = ("argmax",)
) -> PeerRun:
    """SimAlign on layer 8 of mBERT. Its variants are `argmax`, the fastest, and `itermax`."""
    return _run(environment, "run_simalign.py", pairs, variants=list(variants))


def eflomal(
    environment: Path, pairs: Sequence[TokenPair], train_on: Sequence[TokenPair] = ()
) -> PeerRun:
    """eflomal's defaults, giving `forward` and `backward`. It samples, and takes no seed."""
    return _run(environment, "run_eflomal.py", pairs, train_on=[pair[:2] for pair in train_on])


def _run(environment: Path, script: str, pairs: Sequence[TokenPair], **settings: Any) -> PeerRun:
    places = environment / "bin" / "python", environment / "Scripts" / "python.exe", environment
    python = next((place for place in places if place.is_file()), None)
    if python is None:
        raise InputError(environment, "no Python here", _REMEDY)
    request = json.dumps({"pairs": [pair[:2] for pair in pairs], **settings})
    command = [python, Path(__file__).with_name(script)]
    result = subprocess.run(command, input=request.encode(), capture_output=True, check=False)
    if result.returncode:
        last_line = result.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise InputError(environment, f"{script} failed ({last_line})", _REMEDY)
    reply = json.loads(result.stdout.splitlines()[-1])
    links = {
        variant: [[WordLink(i, j) for i, j in row] for row in rows]
        for variant, rows in reply["links"].items()
    }
    words = sum(len(pair.source) + len(pair.target) for pair in pairs)
    return PeerRun(links, words, reply["seconds"], reply["version"])
