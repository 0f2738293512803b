import re
from pathlib import Path

import pytest

from transread.align import sentences, words
from transread.align.lines import parse_sentence_link, parse_word_links
from transread.align.model import SentenceLink, TokenPair, WordLink
from transread.cli.main import main

ENGLISH = [
    "The ferry left the harbour at seven in the morning .",
    "Nobody on the quay waved .",
    "The captain looked at the grey sea and said nothing .",
]
FRENCH = [
    "Le bac quitta le port à sept heures du matin .",
    "Personne sur le quai ne fit signe .",
    "Le capitaine regarda la mer grise et ne dit rien .",
]


@pytest.fixture
def align(tmp_path, monkeypatch, capsys):
    """Runs the command among the given files, and gives the lines that it prints."""
    monkeypatch.chdir(tmp_path)

    def run(command, encoding="utf-8", **files):
        for name, rows in files.items():
            Path(name).write_text("".join(f"{row}\n" for row in rows), encoding=encoding)
        assert main(["align", *command.split()]) == 0
        return capsys.readouterr().out.splitlines()

    return run


@pytest.mark.parametrize("method", sentences.METHODS)
def test_every_sentence_method_puts_each_line_in_one_link(align, method):
    printed = align(f"sentences a b --method {method}", a=["", *ENGLISH], b=[*FRENCH, " "])
    assert all(re.fullmatch(r"\[[\d, ]*\]:\[[\d, ]*\]:[01]\.\d+", line) for line in printed)
    links = [parse_sentence_link(line) for line in printed]
    assert sorted(i for link in links for i in link.source) == [0, 1, 2, 3]
    assert sorted(j for link in links for j in link.target) == [0, 1, 2, 3]
    assert all(len(s + t) == 1 for s, t, _ in links if not (s and t))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_the_default_method_links_translations(align, encoding):
    printed = align("sentences a b", encoding, a=ENGLISH, b=["", *FRENCH])
    sides = [line.rpartition(":")[0] for line in printed]
    assert sides == ["[]:[0]", "[0]:[1]", "[1]:[2]", "[2]:[3]"]


def test_empty_lines_keep_their_numbers(align, monkeypatch):
    def aligner(source, target, options):
        assert [sentence.text for sentence in source] == ENGLISH
        assert (options.source_lang, options.target_lang) == ("en", "fr")
        return [SentenceLink((0, 1), (0,), 0.9), SentenceLink((2,), (1, 2), 0.8)]

    monkeypatch.setattr(sentences, "load_aligner", lambda method: aligner)
    source = [ENGLISH[0], "", ENGLISH[1], "", ENGLISH[2], ""]
    assert align("sentences a b", a=source, b=["", *FRENCH]) == [
        "[]:[0]:1.00",
        "[0, 1, 2]:[1]:0.90",
        "[3]:[]:1.00",
        "[4]:[2, 3]:0.80",
        "[5]:[]:1.00",
    ]


@pytest.mark.parametrize(
    ("command", "files", "printed"),
    [
        ("sentences a b", {"a": [], "b": []}, []),
        ("sentences a b", {"a": ENGLISH[:2], "b": []}, ["[0]:[]:1.00", "[1]:[]:1.00"]),
        ("words a", {"a": []}, []),
        ("words a", {"a": ["", "alone\t"]}, ["", ""]),
    ],
)
def test_nothing_to_align(align, command, files, printed):
    assert align(command, **files) == printed


def test_words_with_scores(align):
    pairs = [f"{one} ||| {other}" for one, other in zip(ENGLISH, FRENCH, strict=True)]
    plain = align("words a", a=[pairs[0], "", *pairs[1:]])
    scored = align("words a --scores")
    assert [re.sub(r":[01]\.\d+", "", line) for line in scored] == plain != scored
    assert plain[1] == ""
    assert {(1, 1), (5, 5), (6, 4)} <= parse_word_links(plain[3]).sure


def test_flags_reach_the_word_aligner(align, monkeypatch):
    def aligner(pairs, options):
        tags = {"source_tags": ("N",), "target_tags": ("N",)}
        assert pairs == [TokenPair(("dog",), ("chien",), **tags)]  # its own links stay hidden
        assert options.train_on == [
            TokenPair(("cat",), ("chat",), {(0, 0)}, {(0, 0)}, **tags),
            TokenPair(("sea",), ("mer",), **tags),
        ]
        assert (options.source_lang, options.quality, options.sources) == ("en", "best", ("x",))
        assert (options.symmetrise, options.agreement) == ("union", False)
        assert (options.merge_with, options.weights) == ("hmm", Path("w"))
        return [[WordLink(0, 0, 0.5)]]

    monkeypatch.setattr(words, "load_aligner", lambda method: aligner)
    printed = align(
        "words a --tagged --train-on b --train-on c --source-lang EN-us --quality best --source x "
        "--symmetrise union --no-agreement --merge-with hmm --weights w --scores",
        a=["dog|N\tchien|N\t0-0"],
        b=["cat|N\tchat|N\t0-0", ""],
        c=["sea|N ||| mer|N"],
    )
    assert printed == ["0-0:0.50"]
