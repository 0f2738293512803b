"""`transread train` for the neural engine: encode the references, fit, save."""

from pathlib import Path

import numpy as np

from transread.align.chunk_training import train_splitter
from transread.align.link_scorer import label_grid
from transread.align.model import Options, Quality
from transread.align.neural.aligned import Aligned
from transread.align.neural.corpus import Corpus
from transread.align.neural.passages import align_words
from transread.align.neural.scorers import (
    SentenceScorer,
    load_word_scorer,
    save_sentence_scorer,
    save_word_scorer,
)
from transread.align.neural.scoring import corpus_of
from transread.align.neural.sentence_training import train_sentence_crf
from transread.align.neural.word_scorer import FOR_BOOKS, paired_spans
from transread.align.neural.word_training import Annotated, train_word_scorer
from transread.align.references import SentenceReference, training_sentences, training_words
from transread.align.weights import save_weights
from transread.align.workers import in_order


def train_sentences(data: Path, out: Path, quality: Quality = "fast") -> Path:
    def encode(reference: SentenceReference) -> Aligned:
        corpus = Corpus(reference.source, reference.target, Options(quality=quality))
        passages = corpus.encode(range(len(reference.source)), range(len(reference.target)))
        return Aligned(*passages, corpus.vocabulary, reference.links)

    linker = None
    if quality == "best":  # with the word scorer that these weights will be used with
        trained = out if any(out.glob("*.npz")) else None
        linker = load_word_scorer(Options(quality=quality, weights=trained))
    crf = train_sentence_crf(in_order(encode, training_sentences(data), None), linker)
    return save_sentence_scorer(SentenceScorer(crf, linker), out, quality)


def train_words(data: Path, out: Path, quality: Quality = "fast") -> Path:
    """The word scorer and, from the default one's links, the chunk splitter."""
    documents = [[p for p in r.pairs if p.sure is not None] for r in training_words(data)]
    texts = []
    for pairs in documents:
        corpus = corpus_of(pairs, Options(quality=quality))
        passages = corpus.encode(range(len(pairs)), range(len(pairs)))
        texts.append(Annotated(*passages, corpus.vocabulary, list(map(label_grid, pairs))))
    scorer = train_word_scorer(texts)
    if quality == "fast":
        examples = [
            example
            for pairs, (source, target, words, _) in zip(documents, texts, strict=True)
            for spans in [paired_spans(source, target)]
            for links in [align_words(source, target, words, scorer, spans, None, FOR_BOOKS)]
            for example in zip(pairs, links, strict=True)
        ]
        save_weights(out, "chunks", {"coefficients": np.round(train_splitter(examples), 6)})
    return save_word_scorer(scorer, out, quality)
