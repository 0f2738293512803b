"""Does the QE score tell close translations from the rest? `python -m benchmarks.annotations DATA`.

It is scored on the subtitle pairs of Xu and Yvon (2016) on whose label both annotators agree.
"""

import argparse
import csv
from pathlib import Path

import numpy as np

from transread.align.model import Options, TokenPair
from transread.align.plain import align_pairs
from transread.annotate.quality import closeness
from transread.evaluate.certainty import score_certainty


def measure(data: Path) -> dict[str, float]:
    """The median score of each label, and the ROC AUC of `sure` against the others."""
    path = data / "gold" / "link-confidence" / "sentences" / "en-fr.tsv"
    with path.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))
    rows = [row for row in rows if row["label_1"] == row["label_2"] != "undecidable"]
    pairs = [TokenPair(tuple(row["source"].split()), tuple(row["target"].split())) for row in rows]
    links = align_pairs(pairs, "neural", Options("en", "fr"))
    scores = np.array(
        [closeness(*pair[:2], found) for pair, found in zip(pairs, links, strict=True)]
    )
    labels = np.array([row["label_1"] for row in rows])
    figures = {f"median {x}": float(np.median(scores[labels == x])) for x in np.unique(labels)}
    return figures | {"pairs": len(rows), "auc": score_certainty(scores, labels == "sure").auc}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA", help="a folder that holds gold/")
    for label, figure in measure(parser.parse_args().data).items():
        print(f"{label}\t{figure:.2f}")
