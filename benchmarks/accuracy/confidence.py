"""Tables 7.1 to 7.6 of Xu (2016), with our certainty as a further row."""

from collections.abc import Iterator
from statistics import fmean

import numpy as np

from benchmarks.accuracy import labelled
from benchmarks.accuracy.data import (
    SPANISH_CANDIDE,
    TRAINING_BOOKS,
    UNANNOTATED,
    Data,
    Figures,
    certainty_figures,
)
from transread.align.model import Options, TokenPair
from transread.confidence import SENTENCE_MEASURES, supervised_words
from transread.confidence.links import score_cells, score_pairs
from transread.evaluate.certainty import score_certainty

LANGUAGES = (("en", "fr"), ("en", "es"), ("en", "el"), ("fr", "es"))

_SPLITS = 20
_PENALTIES = (0.1, 0.3, 1.0, 3.0, 10.0)


def sentence_measures(data: Data) -> Figures:
    options = Options("en", "fr", train_on=_parallel_text(data, "en", "fr"))
    return {
        name: {
            "right": int(right.sum()),
            "wrong": int((~right).sum()),
            **{
                measure: certainty_figures(score_pairs(pairs, measure, options), right)
                for measure in SENTENCE_MEASURES
                if measure != "certainty"
            },
        }
        for name, (pairs, right) in _sentence_sets(data)
    }


def word_measures(data: Data) -> Figures:
    figures = {}
    for languages in LANGUAGES:
        links = labelled.word_links(data, *languages)
        options = Options(*languages, train_on=_parallel_text(data, *languages))
        values = links.pick(supervised_words.measure_all(links.pairs, options))
        figures["-".join(languages)] = {
            "right": int(links.right.sum()),
            "wrong": int((~links.right).sum()),
            "training_pairs": len(links.pairs) + len(options.train_on),
            "supervised": _supervised(values, links.right),
            **{
                measure: certainty_figures(column, links.right)
                for measure, column in zip(supervised_words.MEASURES, values.T, strict=True)
            },
        }
    return figures


def sentence_certainty(data: Data) -> Figures:
    return {
        name: certainty_figures(score_pairs(pairs, "certainty", Options("en", "fr")), right)
        for name, (pairs, right) in _sentence_sets(data)
    }


def word_certainty(data: Data) -> Figures:
    figures = {}
    for languages in LANGUAGES:
        links = labelled.word_links(data, *languages)
        scores = links.pick(score_cells(links.pairs, "certainty", Options(*languages)))
        figures["-".join(languages)] = certainty_figures(scores, links.right)
    return figures


def _sentence_sets(data: Data) -> Iterator[tuple[str, labelled.LabelledPairs]]:
    yield "literary", labelled.literary(data)
    yield "subtitles", labelled.subtitles(data)


def _parallel_text(data: Data, source: str, target: str) -> list[TokenPair]:
    if (source, target) == ("en", "fr"):
        books = [pair for name in TRAINING_BOOKS for pair in data.pairs(name)]
        return books + data.words(*UNANNOTATED)
    return data.pairs(SPANISH_CANDIDE) if (source, target) == ("en", "es") else []


def _supervised(values: np.ndarray, right: np.ndarray) -> Figures:
    """70% of the links train, 15% choose the penalty and 15% test.

    The thesis's own draw is not published, and one draw tests only some 250 links: take a mean.
    """
    results = []
    for seed in range(_SPLITS):
        order = np.random.default_rng(seed).permutation(len(right))
        train, dev, test = np.split(order, [len(order) * 70 // 100, len(order) * 85 // 100])
        models = [supervised_words.fit(values[train], right[train], p) for p in _PENALTIES]
        aucs = [score_certainty(m.predict(values[dev]), right[dev]).auc or 0 for m in models]
        best = models[aucs.index(max(aucs))]
        results.append(certainty_figures(best.predict(values[test]), right[test]))
    return {name: fmean(result[name] for result in results) for name in ("auc", "best_f")}
