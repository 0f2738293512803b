# ruff: noqa: E501 (a case is easiest to read on one line)
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.trannot.files import VALID, save
from transread.cli.main import main
from transread.formats.documents import DocumentFolder, open_trannot
from transread.trannot.validation import validate
from transread.trannot.validation.bulk import cleared

SPAN = '<docSpan beginPos="en 0.0.0.0-0" endPos="en 0.0.0.0-2"/>'


def run(capsys, *arguments):
    status = main(["validate", *map(str, arguments)])
    return status, capsys.readouterr().out


def padded(text, count=40):
    """With so many good links that one stray span is a slip."""
    links = "".join(f'<link id="p{n}">{SPAN}</link>\n' for n in range(count))
    group = f'<linkGroup type="alignment"><docPart doc="en"/>{links}</linkGroup>'
    return text.replace("</trAnnot>", f'<linkList level="chunk">{group}</linkList></trAnnot>')


@pytest.mark.parametrize(
    ("old", "new"),
    [
        pytest.param("", "", id="as it is"),
        pytest.param(' level="token"', "", id="no level"),
        pytest.param('xml:lang="fr"', 'xml:lang=""', id="empty language"),
        pytest.param('"en 0.0.0.0-4"', '" en  0.0.0.0-4 "', id="spaces in a position"),
        pytest.param('0.0.0.0-4" endPos="en 0.0.0.0-6"', '0.0.1-0" endPos="en 0.0.1-0"', id="an image"),
        pytest.param('-6" context="s1"', '-6" context="s1 n1"', id="a later item as context"),
    ],
)  # fmt: skip
def test_valid_files(tmp_path, capsys, old, new):
    path = save(tmp_path, VALID.replace(old, new))
    assert run(capsys, "--strict", path) == (0, f"{path}: valid (4 links, 1 annotation)\n")


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('certainty="0.4"', 'certainty="1.5"', 12, "certainty='1.5'"),
        ('certainty="0.4"', 'certainty="4e-1"', 12, "certainty='4e-1'"),
        ('certainty="0.4"', 'colour="red"', 12, "'colour' attribute not allowed"),
        ('id="s2" ', "", 12, "missing required attribute 'id'"),
        ('id="s2"', 'id="2"', 12, "id='2'"),
        ('level="token"', 'level="word"', 16, "level='word'"),
        (' version="1.1"', "", 2, "missing required attribute 'version'"),
        (' xmlns="http://transread.limsi.fr"', "", 2, "needs xmlns="),
        ('xml:lang="fr"', 'xml:lang="fr_FR"', 5, "fr_FR"),
        ('"en 0.0.0.0-4"', '"en 0.0.0.0.4"', 19, "is not a position"),
        ('"en 0.0.0.0-4"', '"en 0-4"', 19, "is not a position"),
        ('<mark cat="lemma">sleep</mark>', "", 26, "mark"),
        ('cat="lemma"', 'method="mine"', 27, "method='mine'"),
        ('-12"/></link>', f'-12"/>\n{SPAN}</link>', 12, "not expected"),
        ('id="w2"', 'id="s1"', 21, "'s1' is already used on line 9"),
        ('context="s2"', 'context="s9"', 21, "context names 's9'"),
        ('annotation"><docPart doc="en"', 'annotation"><docPart doc="de"', 25, "unknown document 'de'"),
        ('"fr 1.0.0.0-3" endPos="fr', '"de 1.0.0.0-3" endPos="de', 18, "unknown document 'de'"),
        ('type="annotation"', 'type="alignment"', 25, "cannot hold <annotation>"),
    ],
)  # fmt: skip
def test_errors_have_a_line_and_a_cause(tmp_path, capsys, old, new, line, cause):
    path = save(tmp_path, padded(VALID.replace(old, new)))
    status, out = run(capsys, path)
    assert status == 1
    assert re.search(rf"links.xml:{line}: error: .*{re.escape(cause)}", out), out


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"en 0.0.0.0-6"', '"en 0.0.0.0-2"', "is reversed"),
        ('"en 0.0.0.0-6"', '"en 0.0.0.0-19"', "no character at en 0.0.0.0-19"),
        ('"en 0.0.0.0-6"', '"en 0.0.9.0-1"', "no character at en 0.0.9.0-1"),
        ('"en 0.0.0.0-6"', '"fr 1.0.0.0-6"', "different documents"),
        (">sleeps<", ">snores<", "should read 'snores', and reads 'sleeps'"),
        (
            'annotation"><docPart doc="en"',
            'annotation"><docPart doc="en" beginPos="en 0.0.0.0-9" endPos="en 0.0.0.0-14"',
            "outside its docPart",
        ),
        ('annotation"><docPart doc="en"', 'annotation"><docPart doc="fr"', "outside its docPart"),
    ],
)
def test_a_stray_span_is_a_warning_among_many_and_else_an_error(tmp_path, capsys, old, new, cause):
    text = VALID.replace(old, new)
    for content, flags, status, severity in (
        (padded(text), [], 0, "warning"),
        (padded(text), ["--strict"], 1, "error"),
        (text, [], 1, "error"),
    ):
        found, out = run(capsys, *flags, save(tmp_path, content))
        assert found == status
        assert re.search(rf": {severity}: .*{re.escape(cause)}", out), out


BARE = VALID.replace(">sleeps</docSpan>", "/>")  # as a build writes it


def test_a_faultless_file_is_cleared_in_bulk(tmp_path):
    assert cleared(BARE.encode(), open_trannot(save(tmp_path, BARE))) == (4, 1)


@settings(max_examples=200)
@given(st.data())
def test_clearing_in_bulk_never_hides_a_fault(tmp_path, data):
    value = data.draw(
        st.sampled_from(list(re.finditer(r"\d+|\b(?:en|fr|[swn]\d|alignment)\b", BARE)))
    )
    others = (
        ["0", "1", "2", "15", "19", "22"]
        if value[0].isdigit()
        else ["en", "fr", "s1", "w2", "x", "annotation"]
    )
    text = BARE[: value.start()] + data.draw(st.sampled_from(others)) + BARE[value.end() :]
    load = DocumentFolder(tmp_path).load
    # A comment makes the same file go through every rule.
    assert validate(save(tmp_path, text), load) == validate(save(tmp_path, f"{text}<!---->"), load)


def test_lines_are_counted_past_65535(tmp_path, capsys):
    text = VALID.replace(
        '<link id="w2" certainty="1"', "\n" * 70_000 + '<link id="w2" certainty="7"'
    )
    assert "links.xml:70021: error" in run(capsys, save(tmp_path, text))[1]


def test_absent_documents_are_only_noted(tmp_path, capsys):
    status, out = run(capsys, "--strict", save(tmp_path, documents=False))
    assert status == 0
    assert "positions in 'en.xhtml', 'fr.xhtml' were not resolved" in out


def test_every_file_is_judged_whatever_the_others(tmp_path, capsys):
    (tmp_path / "empty.xml").touch()
    status, out = run(capsys, tmp_path / "absent.xml", tmp_path / "empty.xml", save(tmp_path))
    assert status == 1
    assert re.findall(r": ((?:in)?valid) ", out) == ["invalid", "invalid", "valid"]
