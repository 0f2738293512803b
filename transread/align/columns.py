"""Files of one pair a line, as aligners and spreadsheets write them."""

import logging
import re
import unicodedata
from pathlib import Path

from transread.files import Row, read_lines, read_table

_log = logging.getLogger(__name__)

_BARS = re.compile(r"(?<!\S)\|\|\|(?!\S)")
# In tokenised text a space follows an opening quote; in a spreadsheet's quoted cell it does not.
_QUOTED_CELL = re.compile(r'"(?! )(?:[^"]|"")*"')
_HEADER = ("source", "target")
_TITLE_LINES = 10


def numbered_columns(path: Path, encoding: str | None = None) -> list[Row]:
    """The single-spaced cells of each line, empty lines included, which TABs or ` ||| ` separate.

    Below a header row that names `source` and `target`, a table may have any usual separator.
    """
    lines = read_lines(path, encoding)
    for number, line in enumerate(lines[:_TITLE_LINES], 1):
        if {name.strip('" ').casefold() for name in re.split("[\t;,]", line)}.issuperset(_HEADER):
            _log.info("%s: line %d is a header, so the pairs begin below it", path, number)
            return _read_below_header(path, number, encoding)
    rows = [line.split("\t") for line in lines]
    quoted = [cell for row in rows for cell in row if '"' in cell]
    if quoted and all(map(_QUOTED_CELL.fullmatch, quoted)):
        rows = [[c[1:-1].replace('""', '"') if '"' in c else c for c in row] for row in rows]
    return [Row(n, [tidy(cell) for cell in _split_at_bars(row)]) for n, row in enumerate(rows, 1)]


def tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text.replace("\ufeff", "")).split())


def _split_at_bars(cells: list[str]) -> list[str]:
    # After a TAB that follows the source, bars are a token like any other, unless they lead.
    if not (_BARS.search(cells[0]) or "".join(cells[1:2]).split()[:1] == ["|||"]):
        return cells
    return [cell for part in _BARS.split("\t".join(cells)) for cell in part.strip().split("\t")]


def _read_below_header(path: Path, header: int, encoding: str | None) -> list[Row]:
    rows, following = [], header + 1
    for line, cells in read_table(path, _HEADER, encoding):
        rows += [Row(empty, [""]) for empty in range(following, line)]
        following = line + 1 + sum(cell.count("\n") for cell in cells.values())
        # A row's number, or the like, may stand before the pair; its links stand after it.
        names = list(cells)
        after = names[max(map(names.index, _HEADER)) + 1 :]
        order = [*_HEADER, *(["links"] if "links" in cells else after)]
        rows.append(Row(line, [tidy(cells[name]) for name in order]))
    return rows
