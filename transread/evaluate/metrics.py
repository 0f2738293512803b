"""Precision, recall and F of sentence and word links, in percent."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product
from statistics import fmean
from typing import NamedTuple

from transread.align.model import SentenceLink, TokenPair, WordLink

Sides = tuple[tuple[int, ...], tuple[int, ...]]
Document = tuple[Sequence[SentenceLink], Sequence[SentenceLink]]  # the reference, then the test


class Tally(NamedTuple):
    """`right` of the `proposed` items are right; `found` of the `wanted` ones were found."""

    right: int = 0
    proposed: int = 0
    found: int = 0
    wanted: int = 0

    @property
    def precision(self) -> float:
        return 100 * self.right / self.proposed if self.proposed else 0.0

    @property
    def recall(self) -> float:
        return 100 * self.found / self.wanted if self.wanted else 0.0

    @property
    def f(self) -> float:
        total = self.precision + self.recall
        return 2 * self.precision * self.recall / total if total else 0.0

    @property
    def aer(self) -> float:
        """Och and Ney's alignment error rate, where `wanted` counts sure word links."""
        total = self.proposed + self.wanted
        return 100 - 100 * (self.right + self.found) / total if total else 0.0


class SentenceScores(NamedTuple):
    """Every tally pools the documents' links."""

    link: Tally  # exact links, with one null link a sentence
    link_mean: float  # the mean of each document's link F
    sentence: Tally  # an m:n link counts as m x n sentence pairs
    strict: Tally  # as `link`, but recall leaves out null links
    lax: Tally  # as `strict`, but a link counts if it shares a sentence pair with the other's
    null: Tally
    types: dict[tuple[int, int], Tally]  # by a link's numbers of source and target sentences


def score_sentences(documents: Iterable[Document]) -> SentenceScores:
    links, sentences, strict, lax = [], [], [], []
    right: Counter[tuple[int, int]] = Counter()
    proposed, wanted = right.copy(), right.copy()
    for reference, test in documents:
        gold, made = set(distinct_links(reference)), set(distinct_links(test))
        gold_cells, made_cells = _cells(gold), _cells(made)
        paired = {link for link in gold if all(link)}
        links.append(_compare(gold, made))
        sentences.append(_compare(gold_cells, made_cells))
        strict.append(Tally(len(gold & made), len(made), len(paired & made), len(paired)))
        touching = sum(link in gold or not gold_cells.isdisjoint(product(*link)) for link in made)
        touched = sum(not made_cells.isdisjoint(product(*link)) for link in paired)
        lax.append(Tally(touching, len(made), touched, len(paired)))
        for counter, counted in ((right, gold & made), (proposed, made), (wanted, gold)):
            counter.update((len(source), len(target)) for source, target in counted)
    types = {
        shape: Tally(right[shape], proposed[shape], right[shape], wanted[shape])
        for shape in sorted(proposed | wanted)
    }
    return SentenceScores(
        link=_pool(links),
        link_mean=fmean(tally.f for tally in links) if links else 0.0,
        sentence=_pool(sentences),
        strict=_pool(strict),
        lax=_pool(lax),
        null=_pool(tally for shape, tally in types.items() if 0 in shape),
        types=types,
    )


def score_words(reference: Sequence[TokenPair], test: Sequence[Iterable[WordLink]]) -> Tally:
    """Precision against the possible links, recall of the sure ones, and AER."""
    tallies = []
    for pair, links in zip(reference, test, strict=True):
        made, sure = {(link.source, link.target) for link in links}, pair.sure or frozenset()
        right = made & (pair.possible | sure)
        tallies.append(Tally(len(right), len(made), len(made & sure), len(sure)))
    return _pool(tallies)


def judge_sentences(documents: Iterable[Document]) -> tuple[list[float], list[bool]]:
    """Each tested link's certainty, and whether the reference has that link."""
    certainties, right = [], []
    for reference, test in documents:
        gold = distinct_links(reference)
        for sides, certainty in distinct_links(test).items():
            certainties.append(certainty)
            right.append(sides in gold)
    return certainties, right


def judge_words(
    reference: Sequence[TokenPair], test: Sequence[Iterable[WordLink]]
) -> tuple[list[float], list[bool]]:
    """Each tested link's certainty, and whether it is sure or possible in the reference."""
    certainties, right = [], []
    for pair, links in zip(reference, test, strict=True):
        allowed = pair.possible | (pair.sure or frozenset())
        for link in links:
            certainties.append(link.certainty)
            right.append((link.source, link.target) in allowed)
    return certainties, right


def distinct_links(links: Iterable[SentenceLink]) -> dict[Sides, float]:
    """The certainty of each link, after cutting null links into one a sentence."""
    found: dict[Sides, float] = {}
    for source, target, certainty in links:
        if source and target:
            found[tuple(source), tuple(target)] = certainty
        else:
            found.update({((index,), ()): certainty for index in source})
            found.update({((), (index,)): certainty for index in target})
    return found


def _cells(links: Iterable[Sides]) -> set[tuple[int, int]]:
    return {cell for source, target in links for cell in product(source, target)}


def _compare(gold: set, made: set) -> Tally:
    shared = len(gold & made)
    return Tally(shared, len(made), shared, len(gold))


def _pool(tallies: Iterable[Tally]) -> Tally:
    return Tally(*map(sum, zip(*tallies, strict=True)))
