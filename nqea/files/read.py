"""Read an instance from any format, told from the content or named outright."""

import codecs
import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from os import PathLike, fsdecode
from pathlib import Path
from typing import IO, Any, NamedTuple

from nqea.errors import InstanceError
from nqea.files.formats import content
from nqea.files.formats.catalogue import READERS, read_any, read_as
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import InstanceDraft
from nqea.files.formats.json_layouts import is_json
from nqea.files.formats.symmetry import count_pairs
from nqea.files.tables import delimited, workbook
from nqea.files.tables.layout import has_items
from nqea.files.tables.read import read_sheets
from nqea.files.tables.sheet import Sheet, clean
from nqea.instances.instance import Instance
from nqea.instances.limits import MB
from nqea.instances.units import Number

INPUT_FORMATS = {"table": "Table or workbook"} | {key: each.title for key, each in READERS.items()}
INPUT_FORMATS["edges"] = "Table of edges"
_TABLES = ("table", "edges", "csv", "tsv", "xlsx", "xls", "ods")
Source = str | PathLike[str] | IO[str] | IO[bytes]


class File(NamedTuple):
    name: str
    data: bytes


def read_instance(
    path: Source,
    capacity: Number | None = None,
    *,
    pairs: Source | None = None,
    symmetric: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    format: str | None = None,
    columns: Mapping[str, str] | str | None = None,
    rows: str | None = None,
    part: int | str | None = None,
    constraint: str | None = None,
    ignore_unused: bool = False,
    pairs_are_profits: bool = False,
    count_from: int | None = None,
    pair_value: str | None = None,
) -> Instance:
    """Read a path or an open file, or raise InstanceError. ``notes`` says what was assumed.

    For a table or JSON in a layout that is not ours, ``reading`` says how it was understood.
    ``capacity`` overrides the file's, and ``pairs`` is a second table with the pair profits. The
    others settle what a file leaves open, and an error names the one that it needs:

    - ``symmetric``: a pair that is given twice earns the "sum" of its cells, or its value "once";
    - ``encoding``, such as "cp1251", and ``decimal``, "point" or "comma";
    - ``format``, such as "kplib" or "table";
    - ``columns`` by header or letter, such as {"weight": "cost", "profit": "C"}; "key" is the
      one that the pairs refer to;
    - ``rows`` as a spreadsheet numbers them, such as "2-6";
    - ``part``: the name, or the number from 1, of one of several instances or sheets;
    - ``constraint``: "at-most" reads a Billionnet-Soutif file of type 1 as an upper limit;
    - ``ignore_unused``: leave out what may make another problem, such as a second limit;
    - ``pairs_are_profits``: pairs under a word that the reader does not know are profits;
    - ``count_from``: 0 or 1, the number by which pairs refer to the first item;
    - ``pair_value``: a pair's number is a "bonus" on top of its items' profits, or their "total".
    """
    answers = (
        symmetric,
        decimal,
        encoding,
        constraint,
        ignore_unused,
        pairs_are_profits,
        count_from,
        pair_value,
    )
    choices = Choices(format, part, columns, rows, *answers)
    files = [_open(given) for given in (path, pairs) if given is not None]
    draft = read_draft(files, choices)
    with _blaming(files[0].name):
        del files, choices  # a large file's bytes need not outlive its numbers
        return draft.instance(capacity)


def read_bytes(data: bytes, name: str, capacity: Number | None = None, **choices: Any) -> Instance:
    """``read_instance`` for the content of one file called ``name``."""
    draft = read_draft([File(name, data)], Choices(**choices))
    with _blaming(name):
        return draft.instance(capacity)


def read_draft(files: list[File], choices: Choices | None = None) -> InstanceDraft:
    """What one file says; or a table of items and a table of pairs, in either order."""
    choices = choices or Choices()
    if choices.format not in (None, *_TABLES, *READERS):
        raise InstanceError(
            f"The format to read is {choices.format!r}; expected one of {', '.join(INPUT_FORMATS)}."
        )
    if len(files) > 2:
        raise InstanceError("Expected one file, or two: a table of items and a table of pairs.")
    sheets: list[Sheet] = []
    notes: list[str] = []
    main = files[0]
    for file in files:
        with _blaming(file.name):
            parsed = _parse(file.data, choices, notes)
            if isinstance(parsed, InstanceDraft):
                if len(files) > 1:
                    raise InstanceError("This is a whole instance, so it takes no second file.")
                return _finished(parsed, file.name, choices, notes)
            if len(files) > 1:
                main = file if has_items(parsed) and not has_items(sheets) else main
                _title_by_file(parsed, file.name)
            sheets += parsed
    choices.found["format"] = "table"
    choices.reading.sheets, choices.reading.foreign = sheets.copy(), True
    with _blaming(main.name if len(files) == 1 else ""):
        return _finished(read_sheets(sheets, choices), main.name, choices, notes)


def _parse(data: bytes, choices: Choices, notes: list[str]) -> InstanceDraft | list[Sheet]:
    choices.file_bytes, data, format = len(data), content.unpacked(data), choices.format
    if workbook.is_workbook(data):
        if format in READERS:
            raise InstanceError(f"This is a workbook, so its format cannot be {format}.")
        notes += ["A workbook needs no encoding, so none was used."] * bool(choices.encoding)
        return workbook.sheets_of(data)
    text, guesses = content.decoded(data, choices.encoding)
    del data
    if guesses:
        notes += guesses
        choices.found["encoding"] = None
    if not text or text.isspace():
        raise InstanceError("The file is empty.")
    if format in READERS:
        return read_as(format, text, choices)
    if format is None and (is_json(text) or not (choices.roles or choices.spans)):
        try:
            if draft := read_any(text, choices):
                return draft
        except InstanceError:
            # A table's title may look like the start of any of the others.
            if not _starts_as_a_table(text):
                raise
            choices.found.clear()
    return [delimited.sheet_of(text)]


def _starts_as_a_table(text: str) -> bool:
    with suppress(InstanceError):
        return not is_json(text, surely=True) and has_items([delimited.sheet_of(text[:100_000])])
    return False


def _title_by_file(sheets: list[Sheet], name: str) -> None:
    if not sheets:
        raise InstanceError("The workbook is empty.")
    for sheet in sheets:
        sheet.title = f"file {name}, {sheet.title}" if sheet.title else f"file {name}"
        sheet.file = Path(name).stem if len(sheets) == 1 else None


def _finished(draft: InstanceDraft, name: str, choices: Choices, notes: list[str]) -> InstanceDraft:
    """Refuse a choice that no reader took, count the pairs, and add the file's name and notes."""
    for choice in ("part", "columns", "rows"):
        if getattr(choices, choice) and choice not in choices.found:
            title = INPUT_FORMATS[choices.found["format"]]
            raise InstanceError(f"This file has no {choice} to choose. (Format: {title}.)")
    count_pairs(draft, choices)
    stem = Path(name[:-3] if name.lower().endswith(".gz") else name).stem
    draft.name = draft.name or clean(stem)
    draft.accepted = bool(choices.ignore_unused or choices.items_only)
    reading = choices.reading
    if reading.sheets and choices.found["format"] != "edges":  # our own layout may be misused
        reading.foreign |= bool(draft.left_out or "symmetric" in reading.sums)
    draft.reading = replace(reading, sheets=[])
    if "pairs_are_profits" in choices.found and not choices.pairs_are_profits:
        draft.other_answer = "pairs_are_profits"
    draft.notes = list(dict.fromkeys(notes + draft.notes))
    return draft


def _open(source: Source) -> File:
    is_open = hasattr(source, "read")
    name = getattr(source, "name", "") if is_open else source
    name = fsdecode(name) if isinstance(name, str | bytes | PathLike) else ""
    if not (is_open or isinstance(source, str | PathLike)):
        raise TypeError(f"Expected a path or an open file, not {type(source).__name__}.")
    with _blaming(name):
        try:
            with nullcontext(source) if is_open else Path(name).expanduser().open("rb") as stream:
                return File(Path(name).name, _content(stream))
        except UnicodeError as error:
            raise InstanceError("This is not text in that encoding. Open it with 'rb'.") from error
        except (OSError, ValueError, RuntimeError) as error:
            if isinstance(error, InstanceError):
                raise
            raise InstanceError(f"{getattr(error, 'strerror', None) or error}.") from error


def _content(stream: Any) -> bytes:
    """A block at a time, as a pipe has no size."""
    data = io.BytesIO()
    while block := stream.read(16 * MB):
        if isinstance(block, str):  # marked, so that no encoding is guessed or applied again
            block = codecs.BOM_UTF8 * (not data.tell()) + block.encode(errors="replace")
        data.write(block)
        content.check_unpacked(data.tell())
    return data.getvalue()


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    """Start any message with the name of the file."""
    try:
        yield
    except InstanceError as error:
        if name:
            error.args = (f"{name}: {error.args[0]}",)
        raise
