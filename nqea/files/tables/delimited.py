"""Text as a sheet: CSV, TSV, or columns set apart by spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import islice

from nqea.errors import InstanceError
from nqea.files.formats.lines import LONGEST_LINE
from nqea.files.tables.headers import item_columns, label_of
from nqea.files.tables.sheet import HEAD_ROWS, JOIN, MOST_COLUMNS, STORED, Row, Sheet
from nqea.instances.limits import MAX_ITEMS

_DELIMITERS = "\t;|,"  # the comma last, as it may be a decimal mark among any of the others
_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
# With two spaces or more, a name may have single ones. A unit in brackets stays with its header.
_SPACES = {"  ": re.compile(r"\s{2,}|\t"), " ": re.compile(r"\s++(?![(\[])")}
_ATTRIBUTES = re.compile(r" \{(?:'weight': ([-+.e\d]+))?\}$")  # as networkx writes an edge's
_LABELLED = re.compile(r"(\D{1,40}?)[\s:=]+(\d\S*( \D+)?)")


def sheet_of(text: str, title: str = "") -> Sheet:
    text = text.replace("\0", "").replace(STORED, " ").replace(JOIN, " ")
    declared = _DECLARED.match(text)
    if declared and declared[1] in _DELIMITERS:
        return Sheet(title, partial(_rows, text, declared[1]), declared[1])
    sheets = {
        mark: Sheet(title, partial(_rows, text, mark), mark) for mark in (*_DELIMITERS, *_SPACES)
    }
    fits = {mark: _fit(sheets[mark]) for mark in _DELIMITERS}
    roles, split = fits[best := max(fits, key=fits.__getitem__)]
    if not roles:
        evenness = {mark: _evenness(sheets[mark]) for mark in _SPACES}
        if evenness[spaced := max(evenness, key=evenness.__getitem__)][0] > split:
            return sheets[spaced]
    return sheets[best]


def _evenness(sheet: Sheet) -> tuple[int, int]:
    """How many of the first rows have the commonest number of cells, and that number."""
    try:
        widths = Counter(len(row.cells) for row in sheet.head if len(row.cells) > 1)
    except InstanceError:
        return 0, 0
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _fit(sheet: Sheet) -> tuple[int, int]:
    """How well a delimiter suits: by the header that it finds, then by the rows that it splits."""
    split = 0
    try:
        for row in islice(sheet.rows(), HEAD_ROWS):
            split += len(row.cells) > 1
            if len(row.cells) > 1 and (columns := item_columns(row)):
                return len(columns), split
    except InstanceError:
        return 0, split or 1  # better than no split at all, so that the error is seen
    return 0, split


def _rows(text: str, delimiter: str, most: int = -1) -> Iterator[Row]:
    ink = re.compile(rf"[^\s{re.escape(delimiter)}]")
    start, number = 0, 1
    while found := ink.search(text, start):
        number += text.count("\n", start, found.start())
        start = max(start, text.rfind("\n", start, found.start()) + 1)
        line = next(_lines(text, start))
        if delimiter in _SPACES:
            cells, taken = _spaced_row(line.strip(), delimiter), 1
        elif '"' in line:
            cells, taken = _quoted_row(text, start, delimiter, number)
        else:
            cells, taken = line.rstrip("\n").replace(delimiter, JOIN).split(JOIN, most), 1
        if len(cells) > MOST_COLUMNS:
            raise InstanceError(f"Line {number} has more cells than {MAX_ITEMS:,} items can need.")
        if any(map(str.strip, cells)):
            yield Row(number, cells)
        start += len(line) if taken == 1 else sum(map(len, islice(_lines(text, start), taken)))
        number += taken


def _spaced_row(line: str, delimiter: str) -> list[str]:
    if (
        line.startswith("#")
        and len(item_columns(Row(0, said := line.split()[1:50])) or ()) <= len(said) / 3
    ):
        return [line]
    if (fact := _LABELLED.fullmatch(line)) and label_of(fact[1]):
        return [fact[1], fact[2]]
    if line.endswith("}"):
        line = _ATTRIBUTES.sub(r" \1", line).rstrip()
    if '"' in line:
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    return _SPACES[delimiter].split(line.removeprefix("# "), MOST_COLUMNS)


def _quoted_row(text: str, start: int, delimiter: str, number: int) -> tuple[list[str], int]:
    """The cells of a row, and how many lines they take."""
    reader = csv.reader(_lines(text, start), delimiter=delimiter, skipinitialspace=True)
    try:
        return next(reader), reader.line_num
    except csv.Error as error:
        raise InstanceError(f"Line {number}: a cell is too long. Is a quote left open?") from error


def _lines(text: str, start: int) -> Iterator[str]:
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        if end - start > LONGEST_LINE:
            number = text.count("\n", 0, start) + 1
            raise InstanceError(f"Line {number} is longer than {MAX_ITEMS:,} items can need.")
        yield text[start:end]
        start = end
