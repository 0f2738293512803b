"""Small dictionaries, tables and memories, written as their formats' tools write them."""

import gzip
import struct
from base64 import b64encode

WORDS = {"house": "maison, demeure", "cat": "chat", "today": "aujourd'hui", "take care": "veiller"}

# The worked example of Esplà-Gomis et al. (2012).
CATALAN = "Costarà temps solucionar el problema"
ENGLISH = "It will take time to solve the problem"
EXAMPLE_TABLE = """temps ||| time
problema ||| problem
solucionar el ||| solve the
solucionar el ||| to solve the
el problema ||| the problem
"""


def make_dictd(folder, words=WORDS, name="pocket", zipped=True):
    def digits(number):
        return b64encode(number.to_bytes(3)).decode().lstrip("A") or "A"

    articles, index = b"", ""
    for headword, text in {"00-database-short": "Pocket", **words}.items():
        article = f"{headword} /x/ <n>\n{text}\n".encode()
        listed = "".join(c for c in headword.lower() if c.isalnum() or c == " ")
        index += f"{listed}\t{digits(len(articles))}\t{digits(len(article))}\n"
        articles += article
    suffix, data = (".dict.dz", gzip.compress(articles)) if zipped else (".dict", articles)
    (folder / f"{name}{suffix}").write_bytes(data)
    return write(folder / f"{name}.index", index)


def make_stardict(folder, words=WORDS, types="m", bits=32, synonyms=None):
    articles, index = b"", b""
    for headword, text in words.items():
        article = text if isinstance(text, bytes) else text.encode()
        place = struct.pack(">QI" if bits == 64 else ">II", len(articles), len(article))
        index += headword.encode() + b"\0" + place
        articles += article
    (folder / "pocket.idx").write_bytes(index)
    (folder / "pocket.dict.dz").write_bytes(gzip.compress(articles))
    facts = f"version=3.0.0\nbookname=Pocket\nwordcount={len(words)}\nidxoffsetbits={bits}\n"
    facts += f"sametypesequence={types}\n" if types else ""
    if synonyms:
        records = [w.encode() + b"\0" + struct.pack(">I", n) for w, n in synonyms.items()]
        (folder / "pocket.syn").write_bytes(b"".join(records))
        facts += f"synwordcount={len(synonyms)}\n"
    return write(folder / "pocket.ifo", f"StarDict's dict ifo file\n{facts}")


def make_tmx(folder, units, languages=("EN-us", "fr-FR"), encoding="utf-8"):
    body = "".join(
        "<tu>"
        + "".join(
            f'<tuv xml:lang="{lang}"><seg>{text}</seg></tuv>'
            for lang, text in zip(languages, unit, strict=True)
        )
        + "</tu>"
        for unit in units
    )
    text = f'<tmx version="1.4"><header srclang="{languages[0]}"/><body>{body}</body></tmx>'
    return write(
        folder / "memory.tmx", f'<?xml version="1.0" encoding="{encoding}"?>{text}', encoding
    )


def write(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path
