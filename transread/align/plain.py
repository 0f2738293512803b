"""Any method on plain text: languages are detected, and an empty line keeps its number."""

from collections.abc import Sequence
from dataclasses import replace

from transread.align import sentences, words
from transread.align.model import Options, SentenceLink, TokenPair, WordLink
from transread.text import plain_sentences
from transread.text.language import detect_language


def align_lines(
    source: Sequence[str], target: Sequence[str], method: str, options: Options
) -> list[SentenceLink]:
    """Links that hold every line once. The aligner never sees the empty ones."""
    filled = [[n for n, line in enumerate(side) if line.strip()] for side in (source, target)]
    source, target, counts = (
        [source[n] for n in filled[0]],
        [target[n] for n in filled[1]],
        (len(source), len(target)),
    )
    links = []
    if source and target:
        options = replace(with_languages(options, source, target), may_skip=True)
        align = sentences.load_aligner(method)
        for link in align(plain_sentences(source), plain_sentences(target), options):
            sides = _lines_of(link.source, filled[0]), _lines_of(link.target, filled[1])
            links.append(SentenceLink(*sides, float(link.certainty)))
    return _with_remaining_lines(links, *counts)


def align_pairs(pairs: Sequence[TokenPair], method: str, options: Options) -> list[list[WordLink]]:
    """The links of each pair. The aligner never sees a pair with an empty side."""
    filled = [pair for pair in pairs if pair.source and pair.target]
    if not filled:
        return [[] for _ in pairs]
    train_on = [pair for pair in options.train_on if pair.source and pair.target]
    options = replace(with_pair_languages(options, filled), train_on=train_on)
    found = iter(words.load_aligner(method)(filled, options))
    return [next(found) if pair.source and pair.target else [] for pair in pairs]


def with_languages(options: Options, source: Sequence[str], target: Sequence[str]) -> Options:
    """The options, with each language that they leave open detected from its text."""
    return replace(
        options,
        source_lang=options.source_lang or _detect(source),
        target_lang=options.target_lang or _detect(target),
    )


def with_pair_languages(options: Options, pairs: Sequence[TokenPair]) -> Options:
    source = [" ".join(pair.source) for pair in pairs]
    return with_languages(options, source, [" ".join(pair.target) for pair in pairs])


def _detect(lines: Sequence[str]) -> str | None:
    language = detect_language(lines)
    return None if language == "und" else language


def _lines_of(side: Sequence[int], numbers: Sequence[int]) -> tuple[int, ...]:
    """An empty line between two sentences of a link joins it, so that lines stay consecutive."""
    lines: list[int] = []
    for index in side:
        first = numbers[index - 1] + 1 if index - 1 in side else numbers[index]
        lines += range(first, numbers[index] + 1)
    return tuple(lines)


def _with_remaining_lines(
    links: Sequence[SentenceLink], source_count: int, target_count: int
) -> list[SentenceLink]:
    """Each line that no link holds gets a null link, in its place."""
    sources = sorted(set(range(source_count)).difference(*(x.source for x in links)), reverse=True)
    targets = sorted(set(range(target_count)).difference(*(x.target for x in links)), reverse=True)
    result = []
    for link in [*links, SentenceLink((source_count,), (target_count,))]:
        while sources and link.source and sources[-1] < link.source[0]:
            result.append(SentenceLink((sources.pop(),), ()))
        while targets and link.target and targets[-1] < link.target[0]:
            result.append(SentenceLink((), (targets.pop(),)))
        result.append(link)
    return result[:-1]
