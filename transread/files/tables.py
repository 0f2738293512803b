"""CSV and TSV as people and spreadsheets save them."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from transread.errors import InputError
from transread.files.atomic import atomic_text
from transread.files.text import iter_lines

_DELIMITERS = "\t,;|"
_SAMPLE_LINES = 2000
_TITLE_ROWS = 20
_FIELD_LIMIT = 1 << 24
# Apostrophes already there count too, so that removing one always gives the text back.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@＝＋－＠])")
_QUOTED = re.compile(r'(?:^|(?<=\t))"((?:[^"]|"")*)"(?=\t|$)', re.MULTILINE)


class Row(NamedTuple):
    line: int  # counted from 1
    cells: list[str]


class Record(NamedTuple):
    line: int
    cells: dict[str, str]  # by column name, in lower case


def write_csv(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """Text that a spreadsheet would run gets a leading apostrophe, which `read_rows` removes."""
    with atomic_text(path) as stream:
        stream.write("\ufeff")  # without it, Excel takes UTF-8 for the local code page
        # A semicolon must be quoted too: in much of Europe, spreadsheets split cells there.
        writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC)
        for row in rows:
            writer.writerow(f"'{c}" if isinstance(c, str) and _FORMULA.match(c) else c for c in row)


def _unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _parse(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), _FIELD_LIMIT))
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=delimiter, strict=True, skipinitialspace=True
    )
    start = 1
    try:
        for cells in reader:
            yield Row(start, cells)
            start = reader.line_num + 1
    except csv.Error:
        raise csv.Error(start) from None


def _column_name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.strip().casefold())


def _find_delimiter(path: Path, sample: list[str], columns: Sequence[str]) -> str:
    """The one that reveals the header, or else that cuts most rows into equally many cells."""
    usual = "\t" if path.suffix.lower() in (".tsv", ".tab") else ","

    def fitness(delimiter: str) -> tuple[bool, int, bool]:
        rows: list[list[str]] = []
        if delimiter == "\t":
            rows = [line.replace('"', "").split("\t") for line in sample]
        else:
            with suppress(csv.Error):
                rows.extend(row.cells for row in _parse(sample, delimiter))
        named = bool(columns) and any(
            set(columns) <= set(map(_column_name, cells)) for cells in rows[:_TITLE_ROWS]
        )
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        regular = widths.total() if delimiter == "\t" else max(widths.values(), default=0)
        return named, regular, delimiter == usual or (delimiter == "\t" and regular > 0)

    return max(_DELIMITERS, key=fitness)


def _tabs_are_quoted(sample: list[str], columns: Sequence[str]) -> bool:
    """TSV has no quoting, and dialogue opens with a quotation mark; yet spreadsheets do quote."""
    text = "\n".join(sample)
    quoted, rest = _QUOTED.findall(text), _QUOTED.sub("", text)
    if not quoted or '"' in rest:
        return False
    return (
        any('""' in cell or _column_name(cell) in columns for cell in quoted)
        or any("\n" in cell and "\t" not in cell for cell in quoted)
        or (len(quoted) > 4 and not any(map(str.isalpha, rest)))
        or (len(quoted) > 4 and "," not in rest and all("," in cell for cell in quoted))
    )


def read_rows(
    path: Path, columns: Sequence[str] = (), encoding: str | None = None
) -> Iterator[Row]:
    """The rows that are not empty. Names that a header may have help to find the delimiter."""
    rest = iter_lines(path, encoding)
    sample = list(islice(rest, _SAMPLE_LINES))
    if sample and (declared := re.fullmatch(r'"?sep=(.)"?\W*', sample[0], re.IGNORECASE)):
        delimiter, sample[0] = declared[1], ""
    else:
        delimiter = _find_delimiter(path, sample, columns)
    lines = chain(sample, rest)
    if delimiter == "\t" and not _tabs_are_quoted(sample, columns):
        rows: Iterator[Row] = (Row(n, line.split("\t")) for n, line in enumerate(lines, 1))
    else:
        rows = _parse(lines, delimiter)
    guarded = delimiter != "\t" or path.suffix.lower() == ".csv"
    try:
        for line, cells in rows:
            if any(map(str.strip, cells)):
                yield Row(line, [(_unguard(c) if guarded else c).strip() for c in cells])
    except csv.Error as error:
        cause = f"line {error} has a quotation mark that does not close its cell"
        remedy = 'Put the cell in quotation marks, and double ("") those inside it'
        raise InputError(path, cause, remedy) from None


def read_table(path: Path, columns: Sequence[str], encoding: str | None = None) -> Iterator[Record]:
    """The rows below a header that names all of `columns`, in any order and letter case."""
    rows = read_rows(path, columns, encoding)
    for row in islice(rows, _TITLE_ROWS):
        header = [_column_name(cell) for cell in row.cells]
        if set(columns) <= set(header):
            break
    else:
        remedy = f"Begin the file with the line {','.join(columns)}"
        raise InputError(path, f"no header row names the columns {' and '.join(columns)}", remedy)
    if twice := [name for name in columns if header.count(name) > 1]:
        raise InputError(path, f"two columns are called {twice[0]}", "Rename one of them")
    for line, cells in rows:
        if any(cells[len(header) :]):
            cause = f"line {line} has {len(cells)} cells, and the header {len(header)}"
            raise InputError(
                path, cause, "Put quotation marks around a cell that holds a separator"
            )
        if list(map(_column_name, cells)) != header:  # repeated where two tables were joined
            cells += [""] * (len(header) - len(cells))
            yield Record(line, dict(zip(header, cells, strict=False)))
