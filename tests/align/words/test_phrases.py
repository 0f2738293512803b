import pytest

from tests.align.words.toy import cells, pair, toy_pairs, unannotated
from transread.align.model import Options, WordLink
from transread.align.words import load_aligner
from transread.align.words.phrase_table import Limits, PhraseTable, extract
from transread.align.words.phrases import agreed_links, align, merge
from transread.errors import InputError
from transread.evaluate.metrics import score_words

UNION = pair("in|P the|DET union|N", "i|PREP unionen|NN", "0-0 1-1 2-1")


def phrases_of(known, *limits):
    return {
        " / ".join(" ".join(side).replace("\t", "") for side in phrase[:2])
        for phrase in extract(known, Limits(*limits))
    }


def test_phrases_keep_linked_words_together():
    """The paper's Figure 1."""
    assert phrases_of(pair("leave the port ,", "lämna hamnen", "0-0 1-1 2-1")) == {
        "leave / lämna",
        "leave the port / lämna hamnen",
        "leave the port , / lämna hamnen",
        "the port / hamnen",
        "the port , / hamnen",
    }


def test_possible_links_bind_a_phrase_and_are_not_proposed():
    known = pair("he left", "il est parti", "0-0 1?1 1?2")
    assert phrases_of(known) == {"he / il", "he left / il est parti"}
    assert cells(align([known], Options(train_on=[known]))[0]) == {(0, 0)}


def test_no_phrase_is_longer_than_seven_words():
    phrases = list(extract(toy_pairs(1, length=20)[0], Limits()))
    assert max(len(side) for phrase in phrases for side in phrase[:2]) == 7


@pytest.mark.parametrize(
    ("limits", "general"),
    [
        ((3, 4, 7), set()),
        ((3, 3, 1), {"P the union / PREP unionen"}),
        ((3, 3, 2), {"P the union / PREP unionen", "in DET N / i NN"}),
        ((3, 3, 3), {"P the union / PREP unionen", "in DET N / i NN", "P DET N / PREP NN"}),
    ],
)
def test_linked_words_are_generalised_together(limits, general):
    """The paper's Figure 3."""
    assert phrases_of(UNION, *limits) == {"in the union / i unionen", *general}


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        pytest.param("for|P the|DET union|N", "för|PREP unionen|NN", "0-0 1-1 2-1", id="by tag"),
        pytest.param("form|V the|DET union|N", "bilda|VB unionen|NN", "1-1 2-1", id="another tag"),
        pytest.param("P the union", "PREP unionen", "1-1 2-1", id="a word is not a tag"),
        pytest.param("In The Union", "I unionen", "0-0 1-1 2-1", id="untagged, in capitals"),
    ],
)
def test_tags_reach_unseen_words(source, target, expected):
    assert cells(align([pair(source, target)], Options(train_on=[UNION]))[0]) == cells(expected)


@pytest.mark.parametrize(
    ("known", "source", "target", "expected"),
    [
        pytest.param([("a", "x", "0-0")], "a b a", "x y", "", id="several positions"),
        pytest.param([("a", "x", "0-0"), ("a", "y", "0-0")], "a", "x y", "", id="rivals"),
        pytest.param(
            [("a b", "x y", "0-0 1-1"), ("a b", "x z", "0-0 1-1")],
            *("a b", "x y", "0-0 1-1"),
            id="a rival must match on both sides",
        ),
        pytest.param(
            [("a b", "x y", "0-0 1-1"), ("b c", "y z", "0-1 1-0")],
            *("a b c", "x y z", "0-0"),
            id="overlapping phrases keep what they agree on",
        ),
        pytest.param(
            [("a b", "x y", "0-1 1-0"), ("a", "x", "0-0")],
            *("a b", "x y", "0-1 1-0"),
            id="the longer wins",
        ),
        pytest.param(
            [
                ("a|T b|T c|T", "x|T y|T z|T", "0-0 1-1 2-2"),
                ("a|T b|T d|T", "x|T y|T w|T", "0-1 1-0 2-2"),
            ],
            *("a|T b|T c|T", "x|T y|T z|T", "0-0 1-1 2-2"),
            id="the more specific wins",
        ),
    ],
)
def test_matching_heuristics(known, source, target, expected):
    table = PhraseTable(phrase for row in known for phrase in extract(pair(*row), Limits()))
    found = agreed_links(table.matches(pair(source, target)))
    assert {cell for cell, _ in found} == cells(expected)


def test_a_phrase_that_fails_in_training_is_dropped():
    good, bad = pair("a", "x", "0-0"), pair("a b", "x y", "0-1 1-0")
    assert align([good], Options(train_on=[good])) != [[]]
    assert align([good], Options(train_on=[good, bad])) == [[]]


def test_certainty_grows_with_a_phrases_record():
    known = pair("a", "x", "0-0")
    once, often = (align([known], Options(train_on=[known] * n))[0][0].certainty for n in (1, 9))
    assert 0.8 < once < often < 1


def test_words_that_a_user_left_unlinked_count_against_nothing():
    corrections = [
        pair("the cat sleeps", "le chat dort", "1-1"),
        pair("my cat eats", "mon chat mange", "2-2"),
    ]
    found = align([pair("a cat eats", "un chat mange")], Options(train_on=corrections))
    assert cells(found[0]) == cells("1-1 2-2")


def test_short_phrases_keep_as_near_the_diagonal_as_the_known_links():
    far = pair("a b c d e f", "u v w z y x")
    assert align([far], Options(train_on=[pair("a", "x", "0-0")])) == [[]]
    verb_last = pair("a g h i j k", "p q r s t x", "0-5 1-0 2-1 3-2 4-3 5-4")
    assert cells(align([far], Options(train_on=[verb_last] * 5))[0]) == {(0, 5)}


def test_merges():
    """The paper's Figure 4, and the union that it takes with an intersection."""
    ours, theirs = "4-5 5-6 6-7 9-3", "4-6 5-3 5-4 5-5 5-6 6-7 7-6 7-8 7-9 7-10"
    links = [[WordLink(*cell) for cell in cells(line)] for line in (ours, theirs)]
    assert cells(merge(*links)) == cells("4-5 5-6 6-7 7-6 7-8 7-9 7-10 9-3")
    assert cells(merge(*links, union=True)) == cells(ours) | cells(theirs)


@pytest.mark.parametrize("symmetrise", ["posterior", "intersection", "grow-diag"])
def test_phrases_are_precise_and_improve_a_statistical_aligner(symmetrise):
    text = toy_pairs(60, words=150, free_order=True)
    known, test = text[:30], text[30:]

    def scores(method, merge_with=None):
        options = Options(train_on=known, symmetrise=symmetrise, merge_with=merge_with)
        return score_words(test, load_aligner(method)(unannotated(test), options))

    assert scores("phrases").precision > 95
    assert scores("phrases", "ibm2").aer < scores("ibm2").aer - 10


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (Options(), "known word links"),
        (Options(train_on=[pair("a", "x")]), "known word links"),
        (Options(train_on=[UNION], merge_with="phrases"), "cannot complete itself"),
    ],
)
def test_unusable_settings(options, message):
    with pytest.raises(InputError, match=message):
        align([UNION], options)
