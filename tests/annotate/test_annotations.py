"""Parts of speech come from a real Apertium: Debian's apertium-eng-spa."""

import sys
from types import SimpleNamespace

import pytest

from tests.epubs import make_epub
from tests.sources.makers import make_dictd, make_stardict, write
from transread.align.model import AlignedLink, Options, SentenceLink, WordLink
from transread.annotate import Annotator, annotate, grammar
from transread.annotate.entries import LONGEST_ENTRY, dictionary_marks, tables_for, wiktionary_mark
from transread.annotate.quality import quality_mark
from transread.cli.main import main
from transread.epub import open_book
from transread.sources import open_sources
from transread.text import segment
from transread.trannot.reader import read_groups


@pytest.fixture
def annotations(tmp_path):
    """Of two sentences, a batch each, by type: the annotated text and its marks."""
    chapters = {
        "en": "<p>The cats saw the <i>ho</i>use. The cat slept.</p>",
        "es": "<p>Los gatos vieron la casa. El gato dormía.</p>",
    }
    books = [
        segment(open_book(make_epub(tmp_path / f"{lang}.epub", [body], lang)), lang, lang)
        for lang, body in chapters.items()
    ]
    documents = {document.id: document for book in books for document in book.documents}
    dictionary = make_dictd(tmp_path, {"cat": "gato"}, "freedict-eng-spa")
    annotator = Annotator(Options("en", "es", sources=(str(dictionary),)))
    found = {"gram": [], "URI": [], "QE": []}
    for number, linked in enumerate((5, 1)):
        words = [WordLink(n, n) for n in range(linked)]
        batch = [AlignedLink(SentenceLink((number,), (number,)), words)]
        for group in annotate(annotator, batch, [f"a{number}"], *books):
            for _, kind, span, marks in group.annotations:
                document = documents[span.begin.doc]
                found[kind].append((document.text[slice(*document.range(span))], marks))
    return found


def test_lemmas_and_parts_of_speech(annotations):
    grams = [(word, *(mark.text for mark in marks)) for word, marks in annotations["gram"]]
    assert grams[:4] == [
        ("The", "the", "DET"),
        ("cats", "cat", "NOUN"),
        ("saw", "see", "VERB"),
        ("house", "house", "NOUN"),
    ]
    assert {("vieron", "ver", "VERB"), ("cat", "cat", "NOUN")} <= set(grams)


def test_a_lemma_has_its_entries_once(annotations):
    entries = [
        (w, m.resource, m.text)
        for w, marks in annotations["URI"]
        for m in marks
        if m.entry in ("cat", "gato")
    ]
    assert entries == [
        ("cats", "Pocket", "gato"),
        ("cats", "wiktionary", "https://es.wiktionary.org/wiki/cat"),
        ("gatos", "Pocket", "cat"),
        ("gatos", "wiktionary", "https://en.wiktionary.org/wiki/gato"),
    ]


def test_each_pair_has_its_quality(annotations):
    assert [(text, mark.qescore, mark.text) for text, (mark,) in annotations["QE"]] == [
        ("The cats saw the house.", 1.0, "close"),
        ("The cat slept.", 0.21, "loose"),
    ]


@pytest.mark.parametrize(
    ("links", "score"),
    [([], 0), ([WordLink(0, 0, 0.5), WordLink(1, 1, 0.5)], 0.5), ([WordLink(2, 2)], 0)],
)
def test_quality_counts_letters_by_certainty(links, score):
    assert quality_mark(["a", "bb", "."], ["x", "y", "."], links).qescore == score


def test_odd_tokens_keep_the_tagger_in_step():
    tokens = [
        "¦",
        "^",
        "[",
        "\\",
        "in",
        "front",
        "of",
        "zzyzx",
        "well-known",
        "don’t",
        "she",
        "dogs",
    ]
    (analyses,) = grammar.analyse([tokens], "en", grammar.find_tagger("en"))
    assert analyses[5] == ("front", "NOUN")
    assert analyses[7:] == [
        ("zzyzx", ""),
        ("well-known", ""),
        ("do", "AUX"),
        ("she", "PRON"),
        ("dog", "NOUN"),
    ]


@pytest.mark.parametrize(
    ("lang", "word", "lemma"),
    [
        ("de", "Häuser", "Haus"),
        ("fr", "qu’", "que"),
        ("fr", "Je", "je"),
        ("ja", "猫", "猫"),
        ("und", "Cats", "Cats"),
    ],
)
def test_lemmas_without_a_tagger(lang, word, lemma):
    assert grammar.analyse([[word]], lang, None) == [[(lemma, "")]]


def test_a_spacy_pipeline_that_does_not_load_gives_way(monkeypatch, caplog):
    monkeypatch.setattr(grammar, "entry_points", lambda group: [SimpleNamespace(name="en_web_sm")])
    monkeypatch.setitem(sys.modules, "spacy", None)
    assert grammar.find_tagger("en")([["dogs"]]) == [[("dog", "NOUN")]]
    assert "en_web_sm does not load" in caplog.text


@pytest.mark.parametrize(
    ("lemma", "reader", "address"),
    [
        ("été", "en", "https://en.wiktionary.org/wiki/%C3%A9t%C3%A9"),
        ("a/b?c#d", "nb", "https://no.wiktionary.org/wiki/a%2Fb%3Fc%23d"),
        ("o'clock", "fr", "https://fr.wiktionary.org/wiki/o%E2%80%99clock"),
        ("cat", "und", "https://en.wiktionary.org/wiki/cat"),
    ],
)
def test_wiktionary_addresses(lemma, reader, address):
    assert wiktionary_mark(lemma, reader).text == address


def test_a_dictionary_explains_only_words_of_its_own_language(tmp_path):
    english = "house dog"
    words = dict.fromkeys(english.split(), "x") | {"pain": "douleur " * 200}
    sources = open_sources([str(make_stardict(tmp_path, words))], "fr", "en")
    assert list(dictionary_marks(tables_for(sources, 0), "pain", "pain")) == []
    (mark,) = dictionary_marks(tables_for(sources, 1), "pains", "pain")
    assert mark.text.endswith("douleur…")
    assert len(mark.text) <= LONGEST_ENTRY


def test_a_word_list_gives_entries_to_both_sides(tmp_path):
    sources = open_sources([str(write(tmp_path / "l.tsv", "today\taujourd'hui\n"))], "en", "fr")
    assert [mark.text for mark in dictionary_marks(tables_for(sources, 0), "today", "today")] == [
        "aujourd'hui"
    ]
    assert [mark.text for mark in dictionary_marks(tables_for(sources, 1), "x", "aujourd'hui")] == [
        "today"
    ]


def test_an_annotated_book_is_valid(sample_pair, tmp_path):
    flags = ["-o", str(tmp_path / "book"), "--annotate", "--source", "freedict:eng-fra"]
    assert main(["build", *map(str, sample_pair), *flags]) == 0
    alignment = tmp_path / "book" / "alignment.xml"
    assert main(["validate", "--strict", str(alignment)]) == 0
    kinds = {(g.level, each.type) for g in read_groups(alignment) for each in g.annotations}
    assert kinds == {("token", "gram"), ("token", "URI"), ("sentence", "QE")}
