"""An xlsx, xls or ods workbook as sheets.

calamine reads it in a process of its own. It keeps a sheet's whole rectangle, so one far cell
could otherwise fill the memory, or end the program.
"""

import io
import os
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile

from nqea.errors import InstanceError
from nqea.instances.formats.content import EXPECTED, check_packing
from nqea.instances.formats.lines import quoted
from nqea.instances.limits import LIMITS, MB, check_memory
from nqea.instances.tables.sheet import JOIN, Row, Sheet

_SCRIPT = Path(__file__).with_name("workbook_process.py")
_ZIP, _OLD_OFFICE = (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0"
_TOO_LARGE = (
    "The workbook has too many cells, counting the empty ones before its farthest. "
    "Delete cells that are far from the table, or save it as CSV."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((*_ZIP, _OLD_OFFICE))


def sheets_of(data: bytes) -> list[Sheet]:
    """The visible sheets, then the hidden ones."""
    if data.startswith(_ZIP):
        _check_archive(data)
    sheets = []
    rows: list[tuple[int, str]] = []
    for line in _read_apart(data):
        number, _, text = line.decode().removesuffix("\n").partition(JOIN)
        if number == "sheet":
            sheets.append(Sheet(f"sheet {quoted(text)}", partial(_rows, rows := []), tab=text))
        else:
            rows.append((int(number), text))
    return sheets


def _rows(rows: list[tuple[int, str]], most: int = -1) -> Iterator[Row]:
    return (Row(number, text.split(JOIN, most)) for number, text in rows)


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except Exception as error:  # zipfile fails in many ways
        raise InstanceError(f"The workbook is damaged or cut short ({error}).") from error
    check_packing(sum(member.file_size for member in members), len(data), 16 * MB)
    if not {"xl/workbook.xml", "content.xml"} & {member.filename for member in members}:
        raise InstanceError(
            "This is a zip archive or a document, but not an xlsx or ods workbook (unpack it, or "
            f"save it as xlsx); expected {EXPECTED}."
        )


def _read_apart(data: bytes) -> Iterator[bytes]:
    """The lines that the script writes, if it stays within the memory that this file may take."""
    most = min(250 * MB + 1000 * len(data), 4 * LIMITS.unpacked_bytes)
    with TemporaryFile() as source, TemporaryFile() as output, TemporaryFile() as errors:
        source.write(data)
        source.seek(0)
        command = [sys.executable, "-P", str(_SCRIPT)]
        with subprocess.Popen(command, stdin=source, stdout=output, stderr=errors) as process:
            try:
                while process.poll() is None:
                    if (used := _memory_of(process.pid)) > most:
                        raise InstanceError(_TOO_LARGE)
                    check_memory(used, "this workbook")
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.01)
            finally:
                process.kill()
        errors.seek(0)
        problem = errors.read().decode(errors="replace").strip()
        if process.returncode and re.search("(?i)memory|cell limit", problem):
            raise InstanceError(_TOO_LARGE)
        if process.returncode:
            cause = problem.rpartition("\n")[2][:200]
            raise InstanceError(f"The workbook is damaged, cut short or locked ({cause}).")
        check_packing(output.seek(0, os.SEEK_END), len(data), 64 * MB)
        output.seek(0)
        yield from output


def _memory_of(pid: int) -> int:
    import psutil

    try:
        process = psutil.Process(pid)
        # On Windows, a virtual environment's python.exe only starts the real one.
        family = [process, *(process.children() if os.name == "nt" else ())]
        return sum(each.memory_info().rss for each in family)
    except psutil.Error:  # it has just ended
        return 0
