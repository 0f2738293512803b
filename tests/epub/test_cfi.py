import pytest

from tests.epubs import epub_bytes
from transread.epub import Publication
from transread.epub.cfi import cfi


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        pytest.param("<p>Oh, Emma</p>", "/4/2,/1:4,/1:8", id="plain text"),
        pytest.param("<p/><p><b>Oh</b>, Emma</p>", "/4/4,/3:2,/3:6", id="after elements"),
        pytest.param("<p>Oh<br/>Emma<br/></p>", "/4/2,/3:0,/3:4", id="between empty elements"),
        pytest.param("<p>O<!--x-->h <![CDATA[Emma]]></p>", "/4/2,/1:3,/1:7", id="one run of text"),
        pytest.param("<p>\U0001d11e Emma</p>", "/4/2,/1:3,/1:7", id="UTF-16 units"),
        pytest.param("<p><b>E</b>mma</p>", "/4/2,/2/1:0,/3:3", id="across markup"),
        pytest.param('<p id="a,[b]">Emma</p>', "/4/2[a^,^[b^]],/1:0,/1:4", id="ids, escaped"),
    ],
)
def test_cfi_of_a_word(body, expected):
    book = Publication(epub_bytes(["<p>One</p>", body]))
    member = book.documents[1].member
    document = book.parse(member)
    start = document.text.index("Emma")
    span = document.span(start, start + 4)
    assert cfi(book, member, document, span) == f"epubcfi(/6/4!{expected})"
