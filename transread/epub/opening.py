"""Any input to a sound EPUB."""

import logging
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from transread.epub import limits
from transread.epub.archive import FETCH_AGAIN, write_epub
from transread.epub.document import DocumentError
from transread.epub.from_text import epub_from_text
from transread.epub.media import XHTML_TYPE
from transread.epub.publication import Publication, some
from transread.epub.repair import Repair, is_binary, repair_document
from transread.errors import InputError
from transread.files import read_text

logger = logging.getLogger(__name__)

_KINDLE = rb"(?s:.{60}(BOOKMOBI|TEXtREAd))|TPZ\d|\xeaDRMION|CONT\x02\0"
# What the file is, its suffixes, and how its bytes begin.
_TO_CONVERT = (
    ("a PDF", (".pdf",), rb"\s*%PDF-"),
    ("a Kindle book", (".mobi", ".azw", ".azw3", ".azw4", ".kfx", ".prc"), _KINDLE),
    ("a FictionBook", (".fb2",), rb"(?s:.{0,200})<FictionBook"),
    ("a word processor's file", (".docx", ".odt", ".rtf"), rb"\{\\rtf"),
)
_HTML_START = re.compile(rb"(?is)\W{0,20}(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html)")


def open_book(path: str | os.PathLike[str], encoding: str | None = None) -> Publication:
    """Open an EPUB, an unzipped one, an HTML page or plain text, logging what was repaired.

    `encoding` is that of plain text, in place of detecting it.
    """
    path = Path(path)
    notices: list[str] = []
    try:
        publication = Publication(_as_epub(path, encoding, notices), str(path))
    except DocumentError as error:
        raise InputError(path, str(error), FETCH_AGAIN) from error
    notices += publication.notices
    publication = _repaired(publication, notices)
    for notice in notices:
        logger.warning("%s: %s", path, notice)
    return publication


def _as_epub(path: Path, encoding: str | None, notices: list[str]) -> bytes:
    if path.is_dir():
        return _zip_folder(path, notices)
    if not path.is_file():
        raise InputError(path, "no such file", "Check the path")
    size, suffix = path.stat().st_size, path.suffix.lower()
    if not size:
        raise InputError(path, "the file is empty", FETCH_AGAIN)
    with path.open("rb") as stream:
        head = stream.read(2048)
    _refuse_other_formats(path, head)
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        limits.check_size(path, size, limits.MAX_FILE_BYTES, "in size")
        return path.read_bytes()
    if suffix == ".epub":
        raise InputError(path, "not an EPUB, or a damaged one", FETCH_AGAIN)
    is_page = suffix in (".html", ".htm", ".xhtml") or _HTML_START.match(head.replace(b"\0", b""))
    if is_binary(head):
        raise InputError(path, "not a book", "Give an EPUB, an HTML page or plain text")
    limits.check_size(path, size, limits.MAX_MARKUP_BYTES, "of text and markup")
    if is_page:
        from transread.epub.from_html import epub_from_html  # slow to import

        return epub_from_html(path.read_bytes(), path, notices)
    text = read_text(path, encoding)
    limits.check_limit(path, text.count("\n"), limits.MAX_TAGS, "lines")
    return epub_from_text(text, path.stem)


def _refuse_other_formats(path: Path, head: bytes) -> None:
    suffix = path.suffix.lower()
    for kind, suffixes, start in _TO_CONVERT:
        if suffix in suffixes or re.match(start, head):
            remedy = f'Convert it to EPUB with Calibre: ebook-convert "{path.name}" book.epub'
            raise InputError(path, f"this is {kind}, which transread cannot read", remedy)
    if suffix == ".acsm":
        cause = "this is a ticket to download a book with DRM, not the book"
        raise InputError(path, cause, "Use a DRM-free copy of the book")


def _zip_folder(folder: Path, notices: list[str]) -> bytes:
    if not (folder / "META-INF").is_dir() and not any(folder.glob("*.opf")):
        cause = "this folder is not an unzipped EPUB, as it has no META-INF"
        raise InputError(folder, cause, "Name the book's own file or folder")
    files, outside, size, root = {}, [], 0, folder.resolve()
    for count, file in enumerate(_walk(folder), 1):
        limits.check_limit(folder, count, limits.MAX_ENTRIES, "files")
        name = file.relative_to(folder).as_posix().encode(errors="replace").decode()
        if not Path(os.path.realpath(file)).is_relative_to(root):
            outside.append(name)
        elif file.is_file():
            size += file.stat().st_size
            limits.check_size(folder, size, limits.MAX_FILE_BYTES, "in size")
            files[name] = file
    if outside:
        notices.append(f"ignored links to files outside the book: {some(outside)}")
    return write_epub((name, files[name].read_bytes()) for name in sorted(files))


def _walk(folder: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        yield from (Path(parent, name) for name in files if not name.startswith("."))


def _repaired(book: Publication, notices: list[str]) -> Publication:
    repairs: dict[str, Repair] = {}
    tags = soup_tags = 0
    for member, media_type, _ in book.documents:
        data = book.read(member)
        tags += data.count(b"<")
        limits.check_limit(book.name, tags, limits.MAX_TAGS, "tags")
        try:
            if repair := repair_document(
                data, f"{book.name}!/{member}", html=media_type == XHTML_TYPE
            ):
                repairs[member] = repair
                soup_tags += data.count(b"<") * repair.was_soup
        except DocumentError as error:
            raise InputError(f"{book.name}!/{member}", str(error), FETCH_AGAIN) from error
        limits.check_limit(book.name, soup_tags, limits.MAX_SOUP_TAGS, "tags that are not XML")
    if not repairs:
        return book
    if 2 * sum(not repair.has_text for repair in repairs.values()) > len(book.documents):
        cause = "the text is encrypted (DRM) or damaged"
        raise InputError(book.name, cause, "Use a DRM-free copy of the book")
    by_fault = defaultdict(list)
    for member, repair in repairs.items():
        by_fault[repair.fault].append(member)
    notices += [
        f"repaired chapters that were {fault}: {some(names)}" for fault, names in by_fault.items()
    ]
    members = ((m, repairs[m].data if m in repairs else book.read(m)) for m in book.members)
    return Publication(write_epub(members, compress=True), book.name)
