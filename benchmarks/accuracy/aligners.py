"""Each aligner on the test sets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import itemgetter
from pathlib import Path

from benchmarks import peers
from benchmarks.accuracy.data import (
    HANSARDS,
    SPANISH_CANDIDE,
    TEST_BOOKS,
    TEXTBERG,
    UNANNOTATED,
    VERNE,
    WORD_TESTS,
    Data,
    Figures,
    align_sentences,
    align_words,
    certainty_figures,
    short,
    word_figures,
)
from transread.align import sentences
from transread.align.model import Options, Quality, TokenPair, WordLink
from transread.align.words.symmetrise import grow_diag_final_and, intersection
from transread.errors import TransreadError
from transread.evaluate import metrics

SENTENCE_SETS = {
    "books": TEST_BOOKS,
    "verne": (VERNE,),
    "spanish": (SPANISH_CANDIDE,),
    "textberg": TEXTBERG,
}
STATISTICAL = ("ibm1", "ibm2", "hmm", "anymalign", "offline")

_EFLOMAL_RUNS = 3  # it samples without a seed; the best run stands


def sentence_method(
    data: Data, method: str, quality: Quality = "fast", sets: Sequence[str] = (*SENTENCE_SETS,)
) -> Figures:
    figures: Figures = {}
    for title in sets:
        names = SENTENCE_SETS[title]
        documents = [align_sentences(data, name, method, quality) for name in names]
        scores = metrics.score_sentences(documents)
        figures[title] = {
            "link": scores.link_mean,
            "strict": scores.strict.f,
            **certainty_figures(*metrics.judge_sentences(documents)),
        }
        if title == "books":
            for name, document in zip(names, documents, strict=True):
                figures[short(name)] = {"link": metrics.score_sentences([document]).link.f}
    return figures


def word_method(
    data: Data, method: str, options: Options, names: Sequence[str] = WORD_TESTS
) -> Figures:
    """A method that learns from text has the unannotated pairs for Hansards, and a story alone."""
    figures: Figures = {}
    all_pairs, all_links = [], []
    for name in names:
        pairs = data.words(name)
        train_on = _unannotated(data, name) if method in STATISTICAL else []
        links = align_words(pairs, method, replace(options, train_on=train_on))
        judged = metrics.judge_words(pairs, links)
        figures[short(name)] = word_figures(pairs, links) | certainty_figures(*judged)
        all_pairs += pairs
        all_links += links
    return figures | {"all": certainty_figures(*metrics.judge_words(all_pairs, all_links))}


def thesis_sentence_methods(data: Data) -> Figures:
    return {
        method: sentence_method(data, method, sets=("books", "verne"))
        for method in sentences.METHODS
        if method not in ("neural", "offline")
    }


def statistical_word_methods(data: Data) -> Figures:
    return {
        method: word_method(data, method, Options(), [HANSARDS])["hansards"]
        for method in STATISTICAL
        if method != "offline"
    }


def simalign(data: Data) -> Figures:
    sets = {short(name): data.words(name) for name in WORD_TESTS}
    every_pair = [pair for pairs in sets.values() for pair in pairs]
    run = peers.simalign(_peers(data), every_pair, ("argmax", "itermax"))
    figures: Figures = {"version": run.version}
    for variant, links in run.links.items():
        rest = iter(links)
        figures[variant] = {
            name: word_figures(pairs, [next(rest) for _ in pairs]) for name, pairs in sets.items()
        }
    return figures


def eflomal(data: Data) -> Figures:
    joins = {"intersection": intersection, "gdfa": grow_diag_final_and}
    figures: Figures = {variant: {} for variant in joins}
    for name in WORD_TESTS:
        pairs, train_on = data.words(name), _unannotated(data, name)
        runs = [peers.eflomal(_peers(data), pairs, train_on) for _ in range(_EFLOMAL_RUNS)]
        for variant, join in joins.items():
            results = (word_figures(pairs, _joined(run, join)) for run in runs)
            figures[variant][short(name)] = min(results, key=itemgetter("aer"))
    return figures | {"version": runs[0].version}


def _joined(run: peers.PeerRun, join: Callable[..., set[tuple[int, int]]]) -> list[list[WordLink]]:
    forward, backward = (
        [{link[:2] for link in row} for row in run.links[direction]]
        for direction in ("forward", "backward")
    )
    return [[WordLink(*cell) for cell in cells] for cells in map(join, forward, backward)]


def _unannotated(data: Data, name: str) -> list[TokenPair]:
    return data.words(*UNANNOTATED) if name == HANSARDS else []


def _peers(data: Data) -> Path:
    if data.peers is None:
        raise TransreadError("this section runs another project's aligner: add --peers ENV")
    return data.peers
