"""A script that reads a workbook from standard input, and writes a line for each row.

It imports nothing of ours, so that it starts at once. See ``workbook.py``.
"""

import io
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetVisibleEnum

STORED, JOIN = "\x1e", "\x1f"  # as in sheet.py
_BLANKED = dict.fromkeys(map(ord, f"{STORED}{JOIN}\n"), " ")
_MOST_COMMENTS = 200
_MOST_SHOWN_OTHERWISE = 50_000
_UNSOLVED = b"a formula that was never worked out"
_XLS_MARK = "an error, an unsolved formula or TRUE"
_XLSX_FORMULA = re.compile(
    rb"<(\w+:|)c\b([^>]*)>\s*<\1f\b(?:[^>]*/>|[^<]*</\1f>)\s*(?:<\1v\s*/>|<\1v></\1v>)?\s*</\1c>"
)
_ODS_FORMULA = re.compile(rb"<table:table-cell\b([^>]*\btable:formula=[^>]*?)(/?)>")
_XLS_ERROR = re.compile(
    rb"(\x05\x02\x08\x00.{6})[\x00\x07\x0f\x17\x1d\x24\x2a]\x01"  # a typed one
    rb"|(\x06\x00.{8})(?:\x02\x00[\x00\x07\x0f\x17\x1d\x24\x2a]\x00{3}\xff\xff"  # a formula's
    rb"|\x03\x00{5}\xff\xff(?=\x00{6}))",  # a formula as xlwt leaves it
    re.DOTALL,
)


def main() -> None:
    data = sys.stdin.buffer.read()
    marked = _marked_archive(data) if data.startswith(b"PK") else _marked_xls(data)
    words = _Words(_XLS_MARK if marked != data and marked[:2] != b"PK" else "")
    book = CalamineWorkbook.from_filelike(io.BytesIO(marked))
    for about in sorted(book.sheets_metadata, key=lambda s: s.visible != SheetVisibleEnum.Visible):
        title = f"sheet{JOIN}{about.name.translate(_BLANKED)}\n"
        for line in _lines(book.get_sheet_by_name(about.name), words):
            sys.stdout.buffer.write(f"{title}{line}\n".encode(errors="replace"))
            title = ""
        for line in () if title else islice(_display(data, about.name), _MOST_SHOWN_OTHERWISE):
            sys.stdout.buffer.write(f"{line}\n".encode())
    for cell, text in islice(_comments(data), _MOST_COMMENTS) if data.startswith(b"PK") else ():
        sys.stdout.buffer.write(f"comment{JOIN}{cell}{JOIN}{text}\n".encode(errors="replace"))


def _display(data: bytes, tab: str) -> Iterator[str]:
    """An xlsx sheet's hidden rows and cells in percent, which calamine does not tell."""
    with suppress(KeyError, StopIteration, zipfile.BadZipFile, ElementTree.ParseError):
        archive = zipfile.ZipFile(io.BytesIO(data))

        def find(name: str, path: str) -> list[dict[str, str]]:
            root = ElementTree.fromstring(archive.read(f"xl/{name}"))
            return [each.attrib for each in root.iterfind(path)]

        sheet = next(each for each in find("workbook.xml", ".//{*}sheet") if each["name"] == tab)
        links = find("_rels/workbook.xml.rels", "*")
        ids = [value for key, value in sheet.items() if key.endswith("}id")]
        target = next(link["Target"] for link in links if link["Id"] in ids)
        xml = archive.read("xl/" + target.removeprefix("/xl/"))
        for row in re.finditer(rb'row\b(?=[^>]* hidden="(?:1|true)")[^>]* r="(\d{1,9})"', xml):
            yield f"hidden{JOIN}{int(row[1])}"
        formats = find("styles.xml", ".//{*}numFmt")
        percent = {"9", "10", *(each["numFmtId"] for each in formats if "%" in each["formatCode"])}
        styles = enumerate(find("styles.xml", "{*}cellXfs/*"))
        if wanted := b"|".join(b"%d" % at for at, xf in styles if xf.get("numFmtId") in percent):
            cells = rb'c\b(?=[^>]* s="(?:%s)")[^>]* r="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>' % wanted
            for cell in re.finditer(cells, xml):
                column = sum((letter - 64) * 26**at for at, letter in enumerate(cell[1][::-1]))
                yield f"percent{JOIN}{int(cell[2])}{JOIN}{column - 1}"


def _comments(data: bytes) -> Iterator[tuple[str, str]]:
    """An xlsx file's comments on cells, which calamine passes over."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in filter(re.compile(r"xl/comments.*\.xml").fullmatch, archive.namelist()):
            for comment in ElementTree.fromstring(archive.read(name)).iterfind(".//{*}comment"):
                said = comment.get("ref", ""), " ".join(comment.itertext())[:500]
                yield said[0].translate(_BLANKED), said[1].translate(_BLANKED)


class _Words(dict[Any, str]):
    """The text of each value, worked out once."""

    def __init__(self, for_booleans: str) -> None:
        self.for_booleans = for_booleans

    def __missing__(self, value: Any) -> str:
        if isinstance(value, float):
            text = str(int(value)) if value.is_integer() else f"{STORED}{value!r}"
        else:
            text = str(value).translate(_BLANKED)
        if len(self) < 100_000:
            self[value] = text
        return text

    def of(self, cells: list[Any]) -> Iterator[str]:
        if bool in set(map(type, cells)):  # as a key, True is 1
            cells = [self.for_booleans or str(c) if type(c) is bool else c for c in cells]
        return map(self.__getitem__, cells)


def _lines(sheet: Any, words: _Words) -> Iterator[str]:
    if sheet.start is None:
        return
    for number, cells in enumerate(sheet.iter_rows(), 1):
        empty = cells.count("") == len(cells)
        if not empty and (text := JOIN.join(words.of(cells)).rstrip(JOIN)).strip():
            yield f"{number}{JOIN * (1 + sheet.start[1])}{text}"


def _marked_archive(data: bytes) -> bytes:
    """calamine gives an error or an unsolved formula as an empty cell, which would count as 0."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        changed = {}
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") or name == "content.xml":
                xml = archive.read(name)
                marked = _ODS_FORMULA.sub(_ods_cell, xml) if name == "content.xml" else _xlsx(xml)
                if marked != xml:
                    changed[name] = marked
        if not changed:
            return data
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as again:
            for name in archive.namelist():
                again.writestr(name, changed.pop(name, b"") or archive.read(name))
    return copy.getvalue()


def _xlsx(xml: bytes) -> bytes:
    def unsolved(cell: re.Match[bytes]) -> bytes:
        prefix, attributes = cell[1], cell[2].replace(b' t="n"', b"")
        if b" t=" in attributes:  # its result is an empty text
            return cell[0]
        value = b"<%sv>%s</%sv>" % (prefix, _UNSOLVED, prefix)
        return b'<%sc%s t="str">%s</%sc>' % (prefix, attributes, value, prefix)

    xml = xml.replace(b' t="e"', b' t="str"')
    return _XLSX_FORMULA.sub(unsolved, xml) if b"<f" in xml or b":f" in xml else xml


def _ods_cell(cell: re.Match[bytes]) -> bytes:
    failed = b'value-type="error"' in cell[1]
    if not failed and (b"office:value-type=" in cell[1] or not cell[2]):
        return cell[0]
    repeated = b"".join(re.findall(rb' table:number-columns-repeated="\d+"', cell[1]))
    text = b' office:value-type="string" office:string-value="%s"'
    return b"<table:table-cell%s%s%s>" % (
        repeated,
        text % (b"an error" if failed else _UNSOLVED),
        cell[2],
    )


def _marked_xls(data: bytes) -> bytes:
    """With TRUE in place of each error, as no text would fit in its place."""
    true = b"\x01\x00\x01\x00\x00\x00\xff\xff"
    return _XLS_ERROR.sub(lambda cell: cell[1] + true[:2] if cell[1] else cell[2] + true, data)


if __name__ == "__main__":
    main()
