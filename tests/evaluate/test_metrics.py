import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from transread.align.lines import parse_sentence_link, parse_word_links
from transread.align.model import TokenPair
from transread.evaluate.certainty import score_certainty
from transread.evaluate.metrics import judge_sentences, judge_words, score_sentences, score_words


def links(text):
    return [parse_sentence_link(link) for link in text.split()]


GOLD = links("[0]:[0] [1]:[1,2] [2,3]:[] [4]:[3] [5]:[4]")
TEST = links("[0]:[0]:.9 [1]:[1]:.6 []:[2]:.2 [2]:[]:.8 [3]:[3]:.3 [4]:[]:.4 [5]:[4]:1")


@pytest.mark.parametrize(
    ("measure", "precision", "recall"),
    [
        pytest.param("link", 3 / 7, 3 / 6, id="a null link of two sentences counts as two"),
        pytest.param("sentence", 3 / 4, 3 / 5, id="sentence pairs leave out nulls"),
        pytest.param("strict", 3 / 7, 2 / 4, id="strict recall leaves out nulls"),
        pytest.param("lax", 4 / 7, 3 / 4, id="lax accepts an overlap"),
        pytest.param("null", 1 / 3, 1 / 2, id="nulls of both sides"),
    ],
)
def test_sentence_measures(measure, precision, recall):
    tally = getattr(score_sentences([(GOLD, TEST)]), measure)
    assert (tally.precision, tally.recall) == approx((100 * precision, 100 * recall))
    assert tally.f == approx(200 * precision * recall / (precision + recall))


def test_link_types():
    types = score_sentences([(GOLD, TEST)]).types
    assert {shape: (t.right, t.proposed, t.wanted) for shape, t in types.items()} == {
        (0, 1): (0, 1, 0),
        (1, 0): (1, 2, 2),
        (1, 1): (2, 4, 3),
        (1, 2): (0, 0, 1),
    }


def test_documents_are_pooled_and_averaged():
    right, wrong = links("[0]:[0] [1]:[1] [2]:[2]"), (links("[0]:[0]"), links("[0]:[1]"))
    scores = score_sentences([(right, right), wrong])
    assert (scores.link.f, scores.link_mean) == (75, 50)


def test_no_links_score_nothing():
    assert score_sentences([(GOLD, [])]).link.f == 0


def test_aer_with_sure_and_possible_links():
    gold = parse_word_links("0-0 1-1 2-2 2?3")
    pairs = [TokenPair((), (), gold.sure, gold.possible)]
    test = [parse_word_links("0-0:.9 1-1:.8 2-3:.7 3-3:.6 3-2:.5").links]
    tally = score_words(pairs, test)
    assert (tally.precision, tally.recall, tally.aer) == approx((60, 200 / 3, 37.5))
    assert judge_words(pairs, test) == ([0.9, 0.8, 0.7, 0.5, 0.6], [True] * 3 + [False] * 2)


def test_certainty_figures():
    figures = score_certainty(*judge_sentences([(GOLD, TEST)]))
    assert (figures.auc, figures.best_f, figures.best_threshold) == approx((1, 1, 0.8))
    assert figures.ece == approx((0.1 + 0.2 + 0.6 + 0.4 + 0.3 + 0.2) / 7)
    assert (figures.confident_share, figures.confident_precision) == approx((2 / 7, 1))


@pytest.mark.parametrize(
    ("scores", "right", "name", "value"),
    [
        pytest.param([0.5] * 4, [1, 0, 1, 0], "auc", 0.5, id="ties count half"),
        pytest.param([0.5] * 4, [1, 0, 1, 0], "best_f", 2 / 3, id="no threshold splits a tie"),
        pytest.param([0.5] * 4, [1, 0, 1, 0], "ece", 0, id="calibrated though useless"),
        pytest.param([0.9, 0.1], [1, 1], "auc", None, id="AUC needs a wrong link"),
        pytest.param([7, -2], [1, 0], "auc", 1, id="any score has an AUC"),
        pytest.param([7, -2], [1, 0], "ece", None, id="only probabilities are calibrated"),
        pytest.param([0.2, 0.1], [0, 0], "confident_precision", None, id="none confident"),
        pytest.param([], [], "auc", None, id="no links"),
    ],
)
def test_certainty_at_the_edges(scores, right, name, value):
    assert getattr(score_certainty(scores, right), name) == approx(value)


@given(*[st.lists(st.integers(0, 9), min_size=1, max_size=20)] * 2)
def test_auc_is_the_chance_that_a_right_link_outscores_a_wrong_one(right, wrong):
    wins = sum((r > w) + (r == w) / 2 for r in right for w in wrong)
    auc = score_certainty(right + wrong, [True] * len(right) + [False] * len(wrong)).auc
    assert auc == approx(wins / len(right) / len(wrong))
