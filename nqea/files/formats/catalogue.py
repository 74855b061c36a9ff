"""The text formats that are not tables, and which of them a text is in."""

import re
from collections.abc import Callable
from typing import NamedTuple

from nqea.errors import InstanceError
from nqea.files.formats import (
    billionnet,
    counted_graph,
    dimacs,
    edge_list,
    json_layouts,
    knapsack,
    matrix_market,
    mdplib,
    model,
    pisinger_csv,
    qmkpy,
    snap,
)
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import ChoiceError, InstanceDraft
from nqea.files.formats.head import Head
from nqea.files.formats.lines import Lines
from nqea.files.tables.loose_cells import read_comments
from nqea.files.tables.unused import Unused
from nqea.instances.limits import MAX_ITEMS, MB

_COMMENT = re.compile(r"#(?<!\S#).*")
_MOST_COPIED = 16 * MB


class Reader(NamedTuple):
    title: str
    read: Callable[[Lines], InstanceDraft]
    # Whether the file's start is so typical that a later fault is a fault in this format.
    recognizes: Callable[[Head], bool]
    by_shape: bool = False  # any file that it reads to the end is in this format


# In the order in which they are tried. JSON follows the two whose first line may be any name.
READERS = {
    "edge-list": Reader("Edge list", edge_list.read, edge_list.recognizes, True),
    "billionnet-soutif": Reader("Billionnet-Soutif", billionnet.read, billionnet.recognizes, True),
    "qmkpy": Reader("qmkpy", qmkpy.read, qmkpy.recognizes, True),
    "json": Reader("JSON", json_layouts.read, json_layouts.recognizes),
    "lp": Reader("CPLEX LP", model.read_lp, model.is_lp),
    "mps": Reader("MPS", model.read_mps, model.is_mps),
    "opb": Reader("OPB", model.read_opb, model.is_opb),
    "mdplib": Reader("MDPLIB", mdplib.read, mdplib.recognizes, True),
    "graph": Reader("Graph: n m, then edges", counted_graph.read, lambda head: False, True),
    "snap": Reader("SNAP graph", snap.read, snap.recognizes),
    "knapsack": Reader("Knapsack: n C, then items", knapsack.read_course, knapsack.is_course, True),
    "kplib": Reader("kplib", knapsack.read_kplib, knapsack.is_kplib, True),
    "jooken": Reader("Jooken", knapsack.read_jooken, knapsack.is_jooken, True),
    "pisinger": Reader("Pisinger", pisinger_csv.read, pisinger_csv.recognizes),
    "dimacs": Reader("DIMACS graph", dimacs.read, dimacs.recognizes),
    "matrix-market": Reader("Matrix Market", matrix_market.read, matrix_market.recognizes),
}


def read_as(format: str, text: str, choices: Choices) -> InstanceDraft:
    draft, lines = _read(READERS[format], text, choices)
    choices.found["format"] = format
    lines.check_decimal_mark()
    if marks := ("^c",) if format == "dimacs" else lines.comments:
        ends = text if len(text) < 20_000 else f"{text[:10_000]}\n{text[-10_000:]}"
        comments = re.findall(rf"(?m)(?:{'|'.join(marks)})+ *(.{{1,300}})", ends)
        read_comments(draft, comments[:100], Unused(choices, len(draft.weights)))
    return draft


def _read(reader: Reader, text: str, choices: Choices) -> tuple[InstanceDraft, Lines]:
    """A name may hold a #, so it starts a comment only if the text cannot be read as it is."""
    try:
        return reader.read(lines := Lines(text, choices)), lines
    except InstanceError as error:
        commented = len(text) < _MOST_COPIED and _COMMENT.search(text, 0, 1000)
        if isinstance(error, ChoiceError) or not (reader.by_shape and commented):
            raise
        lines = Lines(_COMMENT.sub("", text, count=MAX_ITEMS + 100), choices)
        lines.opening, lines.comments = text[:2000], ("#",)
        try:
            return reader.read(lines), lines
        except InstanceError as again:
            raise (again if isinstance(again, ChoiceError) else error) from None


def read_any(text: str, choices: Choices) -> InstanceDraft | None:
    """None if no format fits. A fault is raised only in a format that the file clearly has."""
    head, fault = Head(text), None
    for format, reader in READERS.items():
        if (clear := reader.recognizes(head)) or reader.by_shape:
            try:
                return read_as(format, text, choices)
            except ChoiceError as error:
                choices.found["format"] = None if error.choice == "format" else format
                raise
            except InstanceError as error:
                if clear and not (fault and reader.by_shape):
                    fault, choices.found["format"] = str(error), format
                if not reader.by_shape:  # the file says what it is
                    break
    if fault:
        raise InstanceError(f"{fault} (Format: {READERS[choices.found['format']].title}.)")
    return None
