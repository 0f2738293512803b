"""Tag soup to well-formed XHTML."""

import re
import warnings
from collections.abc import Callable
from html import escape

from bs4 import BeautifulSoup, Tag
from bs4.element import NavigableString, PreformattedString

from transread.epub.compose import DECLARATION, xml_text
from transread.epub.document import OPS, XHTML, DocumentLimitError
from transread.epub.limits import MAX_DEPTH, MAX_SOUP_TAGS

_NAMESPACES = {"svg": "http://www.w3.org/2000/svg", "math": "http://www.w3.org/1998/Math/MathML"}
_ROOT = f'<html xmlns="{XHTML}" xmlns:epub="{OPS}" xmlns:xlink="http://www.w3.org/1999/xlink"'
_NAME = re.compile(r"[a-z_][a-z0-9_.-]*")
_ATTRIBUTE = re.compile(rf"(?!xmlns)((epub|xlink|xml):)?{_NAME.pattern}")
_SVG_SPELLING = {"viewbox": "viewBox", "preserveaspectratio": "preserveAspectRatio"}
_VOID = frozenset({"br", "hr", "img", "link", "meta", "col", "wbr"})
# Unclosed tags nest ever deeper, and the parser's work grows with the square of the depth.
_MAX_OPEN = 5 * MAX_DEPTH


class _BoundedSoup(BeautifulSoup):
    def pushTag(self, tag: Tag) -> None:
        if len(self.tagStack) > _MAX_OPEN:
            raise DocumentLimitError(f"it exceeds the limit of {MAX_DEPTH} nested elements")
        super().pushTag(tag)


def soup_to_xhtml(text: str, edit: Callable[[BeautifulSoup], None] | None = None) -> bytes:
    """Parse as HTML, apply `edit` to the tree, and write it as XHTML."""
    if text.count("<") > MAX_SOUP_TAGS:
        raise DocumentLimitError(f"it exceeds the limit of {MAX_SOUP_TAGS:,} tags that are not XML")
    with warnings.catch_warnings(action="ignore"):  # that the text looks like XML, or like a path
        soup = _BoundedSoup(_as_html(text), "lxml", multi_valued_attributes=None)
    if edit:
        edit(soup)
    out = [DECLARATION, "<!DOCTYPE html>\n", _ROOT, _attributes(soup.html or soup), ">"]
    if not soup.head:
        out.append("<head><title></title></head>")
    for root in soup.find_all("html", recursive=False):
        _write_content(root, out)
    if not soup.body:
        out.append("<body></body>")
    return "".join([*out, "</html>\n"]).encode()


def _as_html(text: str) -> str:
    """Rewrite what XML means and HTML would take otherwise."""
    text = re.sub(r"\A\s*<\?xml[^>]*>", "", text.replace("\0", ""))
    text = re.sub(r"<!DOCTYPE[^[<>]*\[.*?(\]\s*>|\Z)", "", text, count=1, flags=re.DOTALL)
    text = re.sub(r"(?s)<!\[CDATA\[(.*?)(?:\]\]>|\Z)", lambda c: escape(c[1], quote=False), text)
    # The parser drops whatever follows these.
    text = re.sub(r"(?i)</(body|html)\s*>", "", text)
    text = re.sub(r"(?i)<(title|script|style|textarea|iframe)\b([^<>]*)/>", r"<\1\2></\1>", text)
    if not re.search(r"(?i)</title", text):  # or the whole chapter becomes its title
        text = re.sub(r"(?i)(<title\b[^<>]*>[^<]*)", r"\1</title>", text, count=1)
    return re.sub("[\ud800-\udfff]", "\ufffd", text)


def _write_content(root: Tag, out: list[str]) -> None:
    stack = [(iter(root.contents), "")]
    while stack:
        children, closing = stack[-1]
        node = next(children, None)
        if node is None:
            out.append(closing)
            stack.pop()
        elif isinstance(node, Tag):
            name = node.name.rpartition(":")[2] if node.name.startswith("svg:") else node.name
            if name in _VOID and not node.contents:
                out.append(f"<{name}{_attributes(node)}/>")
            elif not _NAME.fullmatch(name) or (len(stack) > MAX_DEPTH // 2 and _wraps(node)):
                out.append("<div></div>" if name == "div" else "")
                stack.append((iter(node.contents), ""))
            else:
                xmlns = f' xmlns="{_NAMESPACES[name]}"' if name in _NAMESPACES else ""
                out.append(f"<{name}{xmlns}{_attributes(node)}>")
                stack.append((iter(node.contents), f"</{name}>"))
        elif isinstance(node, NavigableString) and not isinstance(node, PreformattedString):
            out.append(xml_text(node))


def _wraps(tag: Tag) -> bool:
    """Whether a tag is of a kind that gets left open, and that the text can do without."""
    return tag.name in ("div", "span", "font", "center", "blockquote", "a", "b", "i", "em", "small")


def _attributes(tag: Tag) -> str:
    return "".join(
        f' {_SVG_SPELLING.get(name, name)}="{xml_text(str(value))}"'
        for name, value in tag.attrs.items()
        if _ATTRIBUTE.fullmatch(name) and name != "charset" and name != "http-equiv"
    )
