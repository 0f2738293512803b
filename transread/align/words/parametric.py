"""The parametric aligner (Esplà-Gomis et al. 2012): alignment pressure with learnt weights."""

import logging
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.special import expit

from transread.align.model import Options, TokenPair, WordLink
from transread.align.references import training_words
from transread.align.weights import load_weights, save_weights
from transread.align.words import parametric_fit
from transread.align.words.parametric_features import PRESSURE_WEIGHTS, cell_features, cell_scores
from transread.align.words.pressure import best_links
from transread.align.words.pressure_segments import find_segments, sources_for
from transread.errors import InputError
from transread.sources import open_sources
from transread.sources.mix import Sources
from transread.text.language import detect_language

_NAME = "parametric"
_MOST_PAIRS = 600  # of known links; the report fits its weights on 450
_MOST_CELLS = 20_000  # of a pair to train on

Weights = dict[str, np.ndarray]


def align(pairs: Sequence[TokenPair], options: Options) -> list[list[WordLink]]:
    sources = sources_for(_NAME, options)
    model = load_weights(_NAME, options.weights)
    if examples := _examples(options.train_on, sources):
        model = _fit(examples, model, trials=150)
    elif options.train_on:
        logging.getLogger(__name__).warning(
            "parametric learns only from known links (a third column), and was given none."
        )
    slope, intercept = model["calibration"]
    alignments = []
    for pair, segments in zip(pairs, find_segments(pairs, sources, options.threads), strict=True):
        scores = cell_scores(pair, segments, model["weights"])
        alignments.append(best_links(scores, expit(slope * scores + intercept), options))
    return alignments


def train(data: Path, out: Path) -> Path:
    """Fit on the reference alignments in `data`, with FreeDict's dictionaries as the source."""
    examples = []
    for reference in training_words(data):
        source = detect_language([" ".join(pair.source) for pair in reference.pairs])
        target = detect_language([" ".join(pair.target) for pair in reference.pairs])
        sources = open_sources([f"freedict:{source}-{target}"], source, target)
        examples += _examples(reference.pairs, sources)
    if not examples:
        raise InputError(data, "no word alignments to train on", "Add DOC.tsv files with links")
    untrained = {"weights": PRESSURE_WEIGHTS, "calibration": np.array([1.0, 0.0])}
    return save_weights(out, _NAME, _fit(examples, untrained, trials=400))


def _examples(pairs: Sequence[TokenPair], sources: Sources) -> list[parametric_fit.Example]:
    known = [p for p in pairs if p.sure and len(p.source) * len(p.target) <= _MOST_CELLS]
    known = known[:: len(known) // (_MOST_PAIRS + 1) + 1]
    return [
        parametric_fit.Example(pair, cell_features(pair, segments))
        for pair, segments in zip(known, find_segments(known, sources), strict=True)
    ]


def _fit(examples: Sequence[parametric_fit.Example], start: Weights, trials: int) -> Weights:
    likeliest = parametric_fit.maximise_likelihood(examples, start["weights"])
    weights = parametric_fit.minimise_error(examples, likeliest, trials)
    calibration = parametric_fit.calibrate(examples, weights, start["calibration"])
    return {"weights": weights, "calibration": calibration}
