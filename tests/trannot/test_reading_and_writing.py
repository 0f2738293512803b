import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.trannot.files import VALID, save
from transread.errors import InputError
from transread.trannot import scan, writer
from transread.trannot.model import (
    Annotation,
    DocName,
    DocPart,
    Link,
    LinkGroup,
    Mark,
    Position,
    Span,
)
from transread.trannot.positions import parse_ends, parse_position
from transread.trannot.reader import read_documents, read_groups
from transread.trannot.validation.schema import conforms, load_schema

DOCUMENTS = [DocName("a", "source.epub!/a & b.xhtml", "en"), DocName("b-2", "b.xhtml")]
PARTS = (DocPart("a"), DocPart("b-2"))

indices = st.integers(0, 3) | st.integers(0, 10**6)
paths = st.lists(indices, min_size=2, max_size=4).map(tuple)
positions = st.builds(Position, st.sampled_from(["a", "b-2"]), paths, indices)
texts = st.text("a<&>\"' \n\r\té\U0001d11e]", max_size=6)
certainties = st.none() | st.integers(0, 10_000).map(lambda steps: steps / 10_000)
spans = st.builds(Span, positions, positions, st.sampled_from([(), ("a",), ("a", "b-2")]), texts)
marks = st.builds(
    Mark,
    texts,
    cat=st.sampled_from([None, "POS", "lemma"]),
    resource=st.none() | texts,
    lang=st.sampled_from([None, "pt-BR"]),
    entry=st.none() | texts,
    certainty=certainties,
    qescore=st.sampled_from([None, 0.0, 0.0001, 120.0]),
    method=st.sampled_from([None, "method1"]),
)


@st.composite
def groups(draw):
    made = []
    for number in range(draw(st.integers(1, 3))):
        level = draw(st.sampled_from(["token", "sentence", "chunk", None]))
        parts = draw(
            st.just(PARTS)
            | st.tuples(st.builds(DocPart, st.just("a"), positions, st.none() | positions))
        )
        if draw(st.booleans()):
            link = Link(
                f"k{number}", draw(st.tuples(spans) | st.tuples(spans, spans)), draw(certainties)
            )
            made.append(LinkGroup(level, parts, (link,)))
        else:
            note = Annotation(f"k{number}", "URI", draw(spans), (draw(marks), draw(marks)))
            made.append(LinkGroup(level, parts, (), (note,)))
    return made


@given(positions, positions)
def test_a_position_is_the_inverse_of_its_spelling(begin, end):
    assert parse_position(str(begin)) == begin
    for other in (end, begin._replace(offset=end.offset)):
        assert parse_ends(str(begin), str(other)) == (begin, other)


@pytest.mark.parametrize(
    "text", ["", "a", "a 1.2", "1.2-3", "a 1..2-3", "a 1.2-", "a 1.2--3", "a 1.2-²"]
)
def test_what_is_not_a_position(text):
    with pytest.raises(ValueError, match="is not a position"):
        parse_ends(text, text)


@settings(max_examples=30)
@given(groups())
def test_what_is_written_is_valid_and_reads_back(tmp_path, given_groups):
    path = tmp_path / "a.xml"
    writer.write(path, DOCUMENTS, iter(given_groups))
    assert conforms(path.read_bytes(), load_schema())
    assert read_documents(path) == DOCUMENTS
    order = ["sentence", "chunk", "token", None]
    assert list(read_groups(path)) == sorted(given_groups, key=lambda g: order.index(g.level))


def test_merged_parts_are_the_file_written_at_once(tmp_path):
    original = save(tmp_path)
    documents, found = read_documents(original), list(read_groups(original))[::-1]
    whole, merged, *parts = (tmp_path / f"{name}.xml" for name in "abcd")
    writer.write(whole, documents, found)
    writer.write(parts[0], documents, found[:1])
    writer.write(parts[1], documents, found[1:])
    writer.merge(merged, parts)
    assert merged.read_bytes() == whole.read_bytes()


def test_a_large_group_comes_in_pieces_and_levels_can_be_chosen(tmp_path, monkeypatch):
    monkeypatch.setattr(scan, "GROUP_LIMIT", 1)
    pieces = list(read_groups(save(tmp_path), levels={"sentence"}))
    assert [[link.id for link in piece.links] for piece in pieces] == [["s1"], ["s2"]]
    assert pieces[0].parts == pieces[1].parts == (DocPart("en"), DocPart("fr"))


@pytest.mark.parametrize("certainty", [1.2, -0.1, float("nan")])
def test_an_impossible_certainty_is_never_written(tmp_path, certainty):
    position = Position("a", (0, 0), 0)
    group = LinkGroup("token", PARTS, (Link("k", (Span(position, position),), certainty),))
    with pytest.raises(ValueError):
        writer.write(tmp_path / "a.xml", DOCUMENTS, [group])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('version="1.1"', 'version="2.0"', "trAnnot 2.0, and this release reads 1.1"),
        ("trAnnot", "tmx", "its root element is <tmx>"),
        ('certainty="0.4"', 'certainty="high"', "on line 12, a certainty cannot be 'high'"),
        ('id="s2"', "", "line 12 lacks the attribute 'id'"),
        ("</trAnnot>", "", "not usable XML"),
    ],
)
def test_an_unreadable_file_names_its_cause(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        list(read_groups(save(tmp_path, VALID.replace(old, new))))
