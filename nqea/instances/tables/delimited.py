"""CSV and TSV text as a sheet."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from nqea.errors import InstanceError
from nqea.instances.limits import MAX_ITEMS
from nqea.instances.tables.headers import item_columns
from nqea.instances.tables.sheet import HEAD_ROWS, JOIN, MOST_COLUMNS, STORED, Row, Sheet

_DELIMITERS = "\t;|,"  # the comma last, as it may be a decimal mark among any of the others
_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_LONGEST_LINE = 200 * MAX_ITEMS


def sheet_of(text: str, title: str = "") -> Sheet:
    text = text.replace("\0", "").replace(STORED, " ").replace(JOIN, " ")
    declared = _DECLARED.match(text)
    if declared and declared[1] in _DELIMITERS:
        return Sheet(title, partial(_rows, text, declared[1]), declared[1])
    return max((Sheet(title, partial(_rows, text, mark), mark) for mark in _DELIMITERS), key=_fit)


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
        if '"' in line:
            cells, taken = _quoted_row(text, start, delimiter, number)
        else:
            cells, taken = line.rstrip("\n").replace(delimiter, JOIN).split(JOIN, most), 1
        if len(cells) > MOST_COLUMNS:
            raise InstanceError(f"Line {number} has more cells than {MAX_ITEMS:,} items can need.")
        if any(map(str.strip, cells)):
            yield Row(number, cells)
        start += len(line) if taken == 1 else sum(map(len, islice(_lines(text, start), taken)))
        number += taken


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
        if end - start > _LONGEST_LINE:
            number = text.count("\n", 0, start) + 1
            raise InstanceError(f"Line {number} is longer than {MAX_ITEMS:,} items can need.")
        yield text[start:end]
        start = end
