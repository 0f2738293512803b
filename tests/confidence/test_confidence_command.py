from pathlib import Path

import pytest

from transread.align.lines import parse_word_links
from transread.cli.main import main
from transread.epub.document import parse_document
from transread.trannot import reader, writer
from transread.trannot.model import DocName, DocPart, Link, LinkGroup, Position, Span

ENGLISH = ["The dog sees a boat.", "The king wants a hat, and nothing else."]
FRENCH = ["Le chien voit un bateau.", "Le roi dort."]
FILES = {
    "en.txt": "abcd\n\nab\nc\nalone\n",
    "fr.txt": "wx\n\nxyz\n",
    "pairs.tsv": "abcd\twx\n\nabc ||| xyz\n",
    "links.txt": "[0]:[0]:0.9\n[2, 3]:[2]\n[4]:[]:0.3\n",
    "words.tsv": "the dog sees\tle chien voit\t1-1 1-2\n\n",
    "words.links": "1-1 1-2\n",
}


@pytest.fixture
def confidence(tmp_path, monkeypatch, capsys, corpus):
    monkeypatch.chdir(tmp_path)
    parallel = "".join(f"{' '.join(p.source)}\t{' '.join(p.target)}\n" for p in corpus)
    for name, text in {**FILES, "train.tsv": parallel}.items():
        Path(name).write_text(text, encoding="utf-8")

    def run(command, status=0):
        assert main(["confidence", *command.split()]) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def trannot(confidence):
    """Two sentence links, the second wrong, with the French side first in one word link."""
    documents = {}
    for lang, sentences in ("en", ENGLISH), ("fr", FRENCH):
        body = f"<p>{' '.join(sentences)}</p>".replace("oa", "<i>o</i>a")
        markup = f'<html xmlns="http://www.w3.org/1999/xhtml"><body>{body}</body></html>'.encode()
        Path(f"{lang}.xhtml").write_bytes(markup)
        documents[lang] = parse_document(markup, lang)

    def span(lang, text, *context):
        start = documents[lang].text.index(text)
        return documents[lang].span(start, start + len(text))._replace(context=context)

    def link(name, english, french, *context):
        return Link(name, (span("en", english, *context), span("fr", french, *context)), 0.5)

    nowhere = Position("en", (0, 9, 9), 0)
    sentences = (
        link("s1", ENGLISH[0], FRENCH[0]),
        link("s2", ENGLISH[1], FRENCH[1]),
        Link("lost", (Span(nowhere, nowhere), span("fr", ".")), 0.25),
        Link("null", (span("en", "."),), 0.125),
    )
    words = (
        Link("boat", link("", "boat", "bateau", "s1").spans[::-1], 0.5),
        link("wrong", "dog", "voit", "s1"),
        link("king", "king", "roi", "s2"),
    )
    parts = DocPart("en"), DocPart("fr")
    names = [DocName(lang, f"{lang}.xhtml", lang) for lang in documents]
    groups = [LinkGroup("sentence", parts, sentences), LinkGroup("token", parts, words)]
    writer.write(Path("in.xml"), names, groups)


def certainties(path):
    return {x.id: x.certainty for group in reader.read_groups(Path(path)) for x in group.links}


@pytest.mark.parametrize(
    ("files", "printed"),
    [
        ("pairs.tsv", "abcd\twx\t0.50\n\nabc\txyz\t1.00\n"),
        ("pairs.tsv --min-certainty 0.6", "abc\txyz\t1.00\n"),
        ("fr.txt fr.txt", "wx\twx\t1.00\n\nxyz\txyz\t1.00\n"),
        ("en.txt fr.txt links.txt", "[0]:[0]:0.50\n[2, 3]:[2]:1.00\n[4]:[]:0.30\n"),
        ("en.txt fr.txt links.txt --min-certainty 0.6", "[2, 3]:[2]:1.00\n[4]:[]:0.30\n"),
    ],
)
def test_sentences_in_text(confidence, files, printed):
    assert confidence(f"sentences {files} --measure length-ratio").out == printed


@pytest.mark.parametrize("files", ["words.tsv", "words.tsv words.links"])
@pytest.mark.parametrize("measure", ["", "--measure ibm1 --train-on train.tsv"])
def test_words_in_text(confidence, files, measure):
    right, wrong = parse_word_links(confidence(f"words {files} {measure}").out).links
    assert right.certainty > 0.5 > wrong.certainty
    result = confidence(f"words {files} {measure} --min-certainty 0.5 -o kept.txt")
    assert (result.out, result.err) == ("", "Kept 1 of 2 scored links.\n")
    assert parse_word_links(Path("kept.txt").read_text()).links == [right]


def test_sentences_in_trannot(confidence, trannot):
    result = confidence("sentences in.xml --measure length-ratio")
    assert "1 of 3 links keep their old certainty" in result.err
    Path("out.xml").write_text(result.out, encoding="utf-8")
    assert certainties("out.xml") == certainties("in.xml") | {"s1": 0.8, "s2": 0.3125}


def test_a_dropped_sentence_link_takes_its_word_links(confidence, trannot):
    confidence("sentences in.xml --measure length-ratio --min-certainty 0.5 -o in.xml")
    assert certainties("in.xml").keys() == {"s1", "lost", "null", "boat", "wrong"}


def test_words_in_trannot(confidence, trannot):
    confidence("words in.xml --measure ibm2 --train-on train.tsv --min-certainty 0.3 -o out.xml")
    assert certainties("in.xml").keys() - certainties("out.xml").keys() == {"wrong"}
    assert certainties("out.xml")["boat"] > 0.9


def test_a_book_is_scored_and_left_alone(confidence, sample_book):
    before = (sample_book / "alignment.xml").read_bytes()
    confidence(f"words {sample_book} --min-certainty 0.9 -o {sample_book}/sure.xml")
    assert (sample_book / "alignment.xml").read_bytes() == before
    kept, all_links = (certainties(sample_book / name) for name in ("sure.xml", "alignment.xml"))
    assert len(all_links) / 2 < len(kept) < len(all_links)
    assert main(["validate", "--strict", str(sample_book / "sure.xml")]) == 0


def test_trannot_needs_its_documents(confidence, trannot):
    Path("fr.xhtml").unlink()
    assert "in.xml: fr.xhtml is missing" in confidence("sentences in.xml -o out.xml", 1).err
    assert not Path("out.xml").exists()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("sentences en.txt fr.txt", "fr.txt: it has 3 lines, and en.txt has 5"),
        ("sentences fr.txt en.txt links.txt", "beyond the 3 lines of the source text"),
        ("sentences en.txt", "en.txt: line 1 has no TAB"),
        ("words pairs.tsv", "pairs.tsv: there are no word links to score"),
        ("words pairs.tsv words.links", "words.links: 1 lines of links for 3 sentence pairs"),
        ("words a b c", "too many files"),
        ("words words.tsv -o absent/out.txt", "out.txt: no file can be written here"),
    ],
)
def test_errors(confidence, command, message):
    assert message in confidence(command, 1).err


@pytest.mark.parametrize("threshold", ["90", "nan", "high"])
def test_a_threshold_is_a_score(confidence, capsys, threshold):
    with pytest.raises(SystemExit):
        confidence(f"sentences pairs.tsv --min-certainty {threshold}")
    assert "is not a score" in capsys.readouterr().err
