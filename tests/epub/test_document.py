from html import escape
from xml.dom import Node, minidom

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from transread.epub.document import DocumentError, DocumentLimitError, parse_document
from transread.trannot.model import Position

XHTML_11 = '<!DOCTYPE p PUBLIC "-//W3C//DTD XHTML 1.1//EN" "xhtml11.dtd">'


@pytest.mark.parametrize(
    ("xml", "expected"),
    [
        pytest.param("<p>Oh, Emma</p>", "0.0-4", id="plain text"),
        pytest.param('<?xml version="1.0"?>\n<p>Emma</p>', "0.0-0", id="declaration is no node"),
        pytest.param("<!DOCTYPE p><p>Emma</p>", "1.0-0", id="doctype is a node"),
        pytest.param("<!--a--><?b c?><p>Emma</p>", "2.0-0", id="so is the rest of the prolog"),
        pytest.param("<!DOCTYPE p [<!--a--><?b?>]><p>Emma</p>", "1.0-0", id="not the subset"),
        pytest.param("<p>a<!--b-->Emma</p>", "0.2-0", id="comment parts text"),
        pytest.param("<p>a<![CDATA[b]]><![CDATA[c]]>Emma</p>", "0.3-0", id="each CDATA counts"),
        pytest.param("<p>a<![CDATA[]]>Emma</p>", "0.2-0", id="even an empty one"),
        pytest.param("<p>\n<i>Emma</i></p>", "0.1.0-0", id="white space counts"),
        pytest.param("<p>a\r\nEmma</p>", "0.0-2", id="CRLF is one character"),
        pytest.param("<p>\U0001d11e Emma</p>", "0.0-2", id="code points"),
        pytest.param("<p>&amp;&#233;Emma</p>", "0.0-2", id="references do not part text"),
        pytest.param(f"{XHTML_11}<p>&eacute;&nbsp;Emma</p>", "1.0-2", id="entities of the DTD"),
        pytest.param('<!DOCTYPE p [<!ENTITY a "xyz">]><p>&a;Emma</p>', "1.0-3", id="own entity"),
        pytest.param("<p><![CDATA[&nbsp;Emma]]></p>", "0.0-6", id="no entity within CDATA"),
        pytest.param(f"<p>{'a ' * 9000}Emma</p>", "0.0-18000", id="beyond the parser's buffer"),
    ],
)
def test_position_of_a_word(xml, expected):
    document = parse_document(xml.encode(), "en")
    start = document.text.index("Emma")
    span = document.span(start, start + 4)
    assert str(span.begin) == f"en {expected}"
    assert span.end == span.begin._replace(offset=span.begin.offset + 3)
    assert document.range(span) == (start, start + 4)


@pytest.mark.parametrize(("path", "offset"), [((0, 0), 2), ((0, 1), 0), ((0, 5), 0), ((0, 0), -1)])
def test_a_position_that_names_no_character_is_refused(path, offset):
    with pytest.raises(ValueError, match="not a character"):
        parse_document(b"<p>ab<i>c</i></p>").offset(Position("", path, offset))


def test_an_exclusive_end_may_stand_after_its_node():
    document = parse_document(b"<p>ab<i>c</i></p>")
    assert document.offset(Position("", (0, 0), 2), exclusive=True) == 2


def test_external_entities_are_never_read(tmp_path):
    secret = tmp_path / "secret.txt"
    secret.write_text("secret")
    xml = f'<!DOCTYPE p [<!ENTITY a SYSTEM "{secret.as_uri()}">]><p>[&a;]</p>'
    assert parse_document(xml.encode()).text == "[]"


def test_an_external_dtd_is_never_read(tmp_path):
    dtd = tmp_path / "own.dtd"
    dtd.write_text('<!ENTITY own "secret">')
    with pytest.raises(DocumentError, match="undefined entity"):
        parse_document(f'<!DOCTYPE p SYSTEM "{dtd.as_uri()}"><p>&own;</p>'.encode())


_NESTED = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    "xml",
    [
        pytest.param(f'<!DOCTYPE p [<!ENTITY e0 "ha">{_NESTED}]><p>&e9;</p>', id="nested entities"),
        pytest.param(f'<!DOCTYPE p [{_NESTED}<!ENTITY e0 "ha">]><p>&e9;</p>', id="declared late"),
        pytest.param(f'<!DOCTYPE p [<!ENTITY a "{"a" * 999}">]><p>{"&a;" * 999}</p>', id="wide"),
        pytest.param("<i>" * 201 + "</i>" * 201, id="depth"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_limits(xml, encoding):
    with pytest.raises(DocumentLimitError):
        parse_document(xml.encode(encoding))


_texts = st.text("ab é\n\r\t&<\U0001d11e\u0301", min_size=1, max_size=5)
_nodes = st.recursive(
    st.one_of(
        _texts.map(escape),
        _texts.map(lambda text: f"<![CDATA[{text}]]>"),
        st.sampled_from(["<!--c-->", "<?pi x?>", "<br/>", "&#x1F41F;"]),
    ),
    lambda inner: st.lists(inner, max_size=5).map(lambda nodes: f"<i>{''.join(nodes)}</i>"),
    max_leaves=20,
)


def _characters(node, path=()):
    for index, child in enumerate(node.childNodes):
        if child.nodeType in (Node.TEXT_NODE, Node.CDATA_SECTION_NODE):
            for offset, char in enumerate(child.data):
                yield Position("d", (*path, index), offset), char
        else:
            yield from _characters(child, (*path, index))


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.sampled_from(["", "<!DOCTYPE p>", "<!--a-->\n<!DOCTYPE p>\n<?b c?>"]),
    st.lists(_nodes, max_size=5),
    st.sampled_from(["utf-8", "utf-16"]),
)
def test_every_character_is_where_another_dom_has_it(prolog, nodes, encoding):
    data = f"{prolog}<p>{''.join(nodes)}</p>".encode(encoding)
    document = parse_document(data, "d")
    offsets = range(len(document.text))
    positions = document.positions(offsets)
    expected = list(_characters(minidom.parseString(data)))
    assert list(zip(positions, document.text, strict=True)) == expected
    assert positions == sorted(positions)
    assert [document.offset(position) for position in positions] == list(offsets)
