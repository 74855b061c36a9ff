"""Read an instance from any format, told from the content."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from nqea.errors import InstanceError
from nqea.instances.formats import billionnet, content, dimacs, edge_list, json_format
from nqea.instances.formats.draft import InstanceDraft
from nqea.instances.formats.lines import Lines
from nqea.instances.instance import Instance
from nqea.instances.limits import LIMITS
from nqea.instances.tables import delimited, workbook
from nqea.instances.tables.numbers import MARKS
from nqea.instances.tables.read import has_items, read_sheets
from nqea.instances.tables.sheet import Sheet, clean
from nqea.instances.units import Number

SYMMETRIC = ("sum", "once")


class File(NamedTuple):
    name: str
    data: bytes


def read_instance(
    path: str | PathLike[str],
    capacity: Number | None = None,
    *,
    pairs: str | PathLike[str] | None = None,
    symmetric: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Instance:
    """Read a file, or raise InstanceError. The result's ``notes`` say what was assumed.

    ``capacity`` overrides the file's. The others are for spreadsheets: ``pairs`` is a second file
    with the pair profits; ``symmetric`` says whether a pair in a symmetric table earns the "sum"
    of its two cells (the default) or its value "once"; ``encoding`` (such as "cp1251") and
    ``decimal`` ("point" or "comma") settle what the file leaves in doubt.
    """
    files = [_open(given) for given in (path, pairs) if given is not None]
    draft = read_draft(files, symmetric=symmetric, encoding=encoding, decimal=decimal)
    with _blaming(files[0].name):
        del files  # a large file's bytes need not outlive its numbers
        return draft.instance(capacity)


def read_bytes(data: bytes, name: str, capacity: Number | None = None, **choices: Any) -> Instance:
    """``read_instance`` for the content of one file called ``name``."""
    draft = read_draft([File(name, data)], **choices)
    with _blaming(name):
        return draft.instance(capacity)


def read_draft(
    files: list[File],
    *,
    symmetric: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> InstanceDraft:
    """What one file says; or a table of items and a table of pairs, in either order."""
    for what, value, allowed in (
        ("symmetric", symmetric, SYMMETRIC),
        ("decimal", decimal, (*MARKS,)),
    ):
        if value is not None and value not in allowed:
            raise InstanceError(f"{what} is {value!r}; expected {' or '.join(allowed)}.")
    if len(files) > 2:
        raise InstanceError("Expected one file, or two: a table of items and a table of pairs.")
    sheets: list[Sheet] = []
    notes: list[str] = []
    main = files[0]
    for file in files:
        with _blaming(file.name):
            parsed, guesses = _parse(file.data, encoding)
            notes += guesses
            if isinstance(parsed, InstanceDraft):
                if len(files) > 1:
                    raise InstanceError("This is a whole instance, so it takes no second file.")
                return _finished(parsed, file.name, notes)
            if len(files) > 1:
                main = file if has_items(parsed) and not has_items(sheets) else main
                _title_by_file(parsed, file.name)
            sheets += parsed
    with _blaming(main.name if len(files) == 1 else ""):
        return _finished(read_sheets(sheets, symmetric, decimal), main.name, notes)


def _parse(data: bytes, encoding: str | None) -> tuple[InstanceDraft | list[Sheet], list[str]]:
    data = content.unpacked(data)
    if workbook.is_zip(data):
        return workbook.sheets_of(data), []
    text, notes = content.decoded(data, encoding)
    del data
    head = [line[:10_000] for line in Lines(text).peek(3)]
    if not head[0]:
        raise InstanceError("The file is empty.")
    for format in (edge_list, billionnet, json_format, dimacs):
        if format.recognizes(head):
            try:
                return format.read(text), notes
            except InstanceError:
                # A table's title may look like the start of any of these.
                if not has_items([delimited.sheet_of(text[:100_000])]) or '"weights"' in text:
                    raise
                break
    return [delimited.sheet_of(text)], notes


def _title_by_file(sheets: list[Sheet], name: str) -> None:
    if not sheets:
        raise InstanceError("The workbook is empty.")
    for sheet in sheets:
        sheet.title = f"file {name}, {sheet.title}" if sheet.title else f"file {name}"
        sheet.required = len(sheets) == 1


def _finished(draft: InstanceDraft, file_name: str, notes: list[str]) -> InstanceDraft:
    """Add the name of the file, and the ``notes`` on encodings that were guessed."""
    stem = Path(file_name[:-3] if file_name.lower().endswith(".gz") else file_name).stem
    draft.name = draft.name or clean(stem)
    if notes:
        draft.open_choices.add("encoding")
    draft.notes = list(dict.fromkeys(notes + draft.notes))
    return draft


def _open(path: str | PathLike[str]) -> File:
    with _blaming(str(path)):
        try:
            content.check_unpacked(size := Path(path).stat().st_size)
            with Path(path).open("rb") as stream:  # a pipe has no size
                return File(Path(path).name, stream.read(size or LIMITS.unpacked_bytes + 1))
        except OSError as error:
            raise InstanceError(f"{error.strerror}.") from error


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    """Start any message with the name of the file."""
    try:
        yield
    except InstanceError as error:
        if name:
            error.args = (f"{name}: {error}",)
        raise
