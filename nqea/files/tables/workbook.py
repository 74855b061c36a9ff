"""An xlsx, xls or ods workbook as sheets.

calamine reads it in a process of its own. It keeps a sheet's whole rectangle, so one far cell
could otherwise fill the memory, or end the program.
"""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from nqea.errors import InstanceError
from nqea.files.formats.apart import run_apart
from nqea.files.formats.content import EXPECTED, check_packing, in_python
from nqea.files.formats.lines import quoted
from nqea.files.tables.sheet import JOIN, Row, Sheet
from nqea.instances.limits import MB

_SCRIPT = Path(__file__).with_name("workbook_process.py")
_ZIP, _OLD_OFFICE = (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((*_ZIP, _OLD_OFFICE))


def sheets_of(data: bytes) -> list[Sheet]:
    """The visible sheets, then the hidden ones."""
    if data.startswith(_ZIP):
        _check_archive(data)
    sheets = []
    rows: list[tuple[int, str]] = []
    comments: list[tuple[str, str]] = []
    with run_apart([str(_SCRIPT)], data, len(data), "workbook") as output:
        for line in output:
            number, _, text = line.decode().removesuffix("\n").partition(JOIN)
            if number == "sheet":
                sheets.append(Sheet(f"sheet {quoted(text)}", partial(_rows, rows := []), tab=text))
            elif number == "hidden":
                sheets[-1].hidden.append(int(text))
            elif number == "percent":
                row, _, column = text.partition(JOIN)
                sheets[-1].percents.append((int(row), int(column)))
            elif number == "comment":
                comments.append(text.partition(JOIN)[::2])
            else:
                rows.append((int(number), text))
    return [replace(sheet, comments=comments) for sheet in sheets]


def _rows(rows: list[tuple[int, str]], most: int = -1) -> Iterator[Row]:
    return (Row(number, text.split(JOIN, most)) for number, text in rows)


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except Exception as error:  # zipfile fails in many ways
        raise InstanceError(f"The workbook is damaged or cut short ({error}).") from error
    if members and all(member.filename.endswith(".npy") for member in members):
        raise InstanceError(f"This is NumPy's .npz archive. {in_python('numpy.load')}")
    check_packing(sum(member.file_size for member in members), len(data), 16 * MB)
    if not {"xl/workbook.xml", "content.xml"} & {member.filename for member in members}:
        raise InstanceError(
            "This is a zip archive or a document, but not an xlsx or ods workbook (unpack it, or "
            f"save it as xlsx); expected {EXPECTED}."
        )
