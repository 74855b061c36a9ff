"""An xlsx workbook as sheets."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import Any

from nqea.errors import InstanceError
from nqea.instances.formats.content import EXPECTED, check_unpacked
from nqea.instances.formats.lines import quoted
from nqea.instances.tables.sheet import JOIN, STORED, Row, Sheet

_MOST_ROWS = 2**20  # as in Excel
_MOST_CELLS = 50_000_000  # empty ones included; more cannot be filled within the size limit
_FORMULA_TAG = re.compile(rb"<(\w+:)?f[ >/]")


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def sheets_of(data: bytes) -> list[Sheet]:
    """The visible sheets, then the hidden ones."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            return list(_sheets(data))
    except (InstanceError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, expat and openpyxl each fail in many ways
        raise InstanceError(f"The workbook is damaged or cut short ({error}).") from error


def _sheets(data: bytes) -> Iterator[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked(sum(member.file_size for member in archive.infolist()))
        names = archive.namelist()
        if "xl/workbook.xml" not in names:
            raise InstanceError(
                "This is a zip archive or a document, but not an xlsx workbook (unpack it, or "
                f"save it as xlsx); expected {EXPECTED}."
            )
        parts = (name for name in names if name.startswith("xl/worksheets/"))
        has_formulas = any(_FORMULA_TAG.search(archive.read(name)) for name in parts)

    with closing(_open(data, values=True)) as book:
        formulas = _open(data, values=False) if has_formulas else None
        budget = _MOST_CELLS
        for page in sorted(book.worksheets, key=lambda page: page.sheet_state != "visible"):
            rows: list[Row] = []
            sheet = Sheet(f"sheet {quoted(page.title)}", partial(_again, rows))
            values = _checked(page, formulas[page.title]) if formulas else _rows(page, True)
            for number, cells in enumerate(values, 1):
                budget -= len(cells)
                if budget < 0 or number > _MOST_ROWS:
                    sheet.fail(number, None, "the workbook has too many cells. Save it as CSV.")
                texts = ["" if value is None else _text(value) for value in cells]
                if any(map(str.strip, texts)):
                    rows.append(Row(number, texts))
            if rows:
                yield sheet


def _again(rows: list[Row], _most: int = -1) -> Iterator[Row]:
    return iter(rows)


def _open(data: bytes, values: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _rows(page: Any, values_only: bool) -> Iterator[Any]:
    page.reset_dimensions()  # the stated size is often wrong
    return page.iter_rows(values_only=values_only)


def _checked(saved: Any, typed: Any) -> Iterator[list[Any]]:
    """A program that writes formulas does not work them out. Such cells are not zeros."""
    for cells, sources in zip(_rows(saved, False), _rows(typed, False), strict=True):
        yield [
            "a formula that was never worked out"
            if (source.data_type, cell.data_type, cell.value) == ("f", "n", None)
            else cell.value
            for cell, source in zip(cells, sources, strict=True)
        ]


def _text(value: Any) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{STORED}{value!r}"
    return str(value).replace(JOIN, " ")
