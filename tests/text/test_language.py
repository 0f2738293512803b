import pytest

from tests.epubs import epub_bytes
from transread.epub import Publication
from transread.text import segment
from transread.text.language import detect_language, normalize_language

TEXTS = {
    "en": "The old man mended his net all morning, and then he went down to the beach alone.",
    "fr": "Le vieil homme répara son filet toute la matinée, et il descendit seul dans le port.",
    "de": "Der alte Mann flickte den ganzen Morgen sein Netz und ging dann allein an den Strand.",
    "es": "El viejo remendó su red toda la mañana y después bajó solo a la playa de la isla.",
    "ca": "El vell va adobar la seva xarxa tot el matí i després va baixar sol a la platja.",
    "sv": "Den gamle mannen lagade sitt nät hela morgonen och gick sedan ensam ner till stranden.",
    "ru": "Старик всё утро чинил свою сеть, а потом сказал, что пойдёт на берег один.",
    "uk": "Старий увесь ранок лагодив свою сітку, а потім сказав, що піде на берег сам.",
    "el": "Ο γέρος έφτιαχνε το δίχτυ του όλο το πρωί και μετά κατέβηκε μόνος στην παραλία.",
    "zh": "老渔夫整个上午都在修补他的渔网，然后独自走到海滩上去了。",
    "ja": "老人は午前中ずっと網を直し、それから一人で浜へ下りていった。",
}


@pytest.mark.parametrize("language", TEXTS)
@pytest.mark.parametrize("declared", [None, "en", "it"])
def test_the_text_overrules_the_metadata(language, declared):
    assert detect_language([TEXTS[language]] * 10, declared) == language


@pytest.mark.parametrize(
    ("texts", "declared", "expected"),
    [
        pytest.param(["Hello"], "fr-CA", "fr", id="too little to judge by"),
        pytest.param([TEXTS["fr"]] * 10, "frm", "frm", id="a language unknown to the model"),
        pytest.param(["1 2 3", ""], None, "und", id="no letters"),
        pytest.param(["The key is " + "aB3x" * 500], "en", "en", id="a long code"),
        pytest.param([], None, "und", id="no text"),
    ],
)
def test_where_the_text_cannot_tell(texts, declared, expected):
    assert detect_language(texts, declared) == expected


@pytest.mark.parametrize(
    ("tag", "language"),
    [("EN-us", "en"), ("pt_BR", "pt"), ("deu", "de"), ("fre", "fr"), ("English", "en")]
    + [(tag, None) for tag in ("und", "", None, "unknown", "<b>")],
)
def test_tags(tag, language):
    assert normalize_language(tag) == language


def test_an_english_licence_does_not_mislead_and_a_flag_overrides(caplog):
    licence = "<p>*** END OF THE PROJECT GUTENBERG EBOOK ***</p>" + f"<p>{TEXTS['en']}</p>" * 50
    book = Publication(epub_bytes([f"<p>{TEXTS['fr']}</p>" * 5, licence], "en"))
    assert segment(book, "IT").language == "it"
    assert not caplog.text
    assert segment(book).language == "fr"
    assert "reads as 'fr'" in caplog.text
