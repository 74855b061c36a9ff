"""CSV and TSV text as a sheet."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

from nqea.errors import InstanceError
from nqea.instances.limits import MAX_ITEMS
from nqea.instances.tables.headers import item_columns
from nqea.instances.tables.sheet import HEAD_ROWS, JOIN, STORED, Row, Sheet

_DELIMITERS = "\t;|,"  # the comma last, as it may be a decimal mark among any of the others
_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_LONGEST_LINE = 200 * MAX_ITEMS
_MOST_LINES = MAX_ITEMS**2 // 2 + 3 * MAX_ITEMS


def sheet_of(text: str, title: str = "") -> Sheet:
    if len(text) > _MOST_LINES and text.count("\n") > _MOST_LINES:
        raise InstanceError(f"The file has more lines than {MAX_ITEMS:,} items can need.")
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
        return -1, 0
    return 0, split


def _rows(text: str, delimiter: str, most: int = -1) -> Iterator[Row]:
    lines, number = _lines(text), 1
    for line in lines:
        if '"' in line:
            reader = csv.reader(chain([line], lines), delimiter=delimiter, skipinitialspace=True)
            try:
                cells, taken = next(reader), reader.line_num
            except csv.Error as error:
                problem = f"Line {number}: a cell is too long. Is a quote left open?"
                raise InstanceError(problem) from error
        else:
            cells, taken = line.rstrip("\n").replace(delimiter, JOIN).split(JOIN, most), 1
        if any(map(str.strip, cells)):
            yield Row(number, cells)
        number += taken


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        if end - start > _LONGEST_LINE:
            number = text.count("\n", 0, start) + 1
            raise InstanceError(f"Line {number} is longer than {MAX_ITEMS:,} items can need.")
        yield text[start:end]
        start = end
