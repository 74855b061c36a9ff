"""A table that is only a list of edges, as networkx and Gephi write it. Each node weighs 1."""

from collections.abc import Iterator

import numpy as np

from nqea.errors import InstanceError
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import ChoiceError, InstanceDraft, unit_weights
from nqea.files.formats.graph import graph_draft, most_edges
from nqea.files.tables.facts import Facts
from nqea.files.tables.headers import edge_columns, item_columns, loose, words
from nqea.files.tables.keys import Key
from nqea.files.tables.loose_cells import read_around
from nqea.files.tables.numbers import Numbers, is_number
from nqea.files.tables.pairs import PairReader
from nqea.files.tables.sheet import Row, Sheet
from nqea.files.tables.unused import Unused
from nqea.instances.limits import MAX_ITEMS, check_size


def edges_start(sheet: Sheet, surely: bool) -> Row | None:
    """The header; or, of a list with none, an empty row. ``surely``: the user says it is one."""
    head = sheet.head
    header = next((row for row in head if edge_columns(row)), None)
    if not surely and any(
        len(roles) > 1 and ("profit" in roles or row != header)
        for row in head
        if (roles := item_columns(row))
    ):
        return None
    rows = [row for row in head if not row.text(0).startswith(("#", "%"))]
    first, second = ({row.text(end) for row in rows} for end in (0, 1))
    named = first & second and not any(map(is_number, first | second))
    valued = all(len(row.cells) == 3 and is_number(row.text(2)) for row in rows)
    plain = valued or all(len(row.cells) == 2 and " " not in row.text(0) for row in rows)
    return header or (
        Row(rows[0].number - 1, []) if rows and (surely or (named and plain)) else None
    )


def read_edges(sheet: Sheet, header: Row, numbers: Numbers, choices: Choices) -> InstanceDraft:
    facts = Facts(numbers, sheet)
    facts.read_rows(sheet, [row for row in sheet.head if row.number < header.number])

    def rows() -> Iterator[Row]:
        return (row for row in sheet.rows() if row.number > header.number)

    one, other, value = edge_columns(header) or (0, 1, 2 if next(rows(), header).text(2) else None)
    nodes: dict[str, None] = {}
    for count, row in enumerate(rows()):
        ends = sheet.name(row, one), sheet.name(row, other)
        if ends[0] in nodes or (ends[1] and ends[0][:1] != "#" and not Facts.is_fact(row)):
            nodes |= dict.fromkeys(filter(None, ends))
        if len(nodes) > MAX_ITEMS or count > most_edges(len(nodes)):
            break  # which is refused below
    check_size(len(nodes))
    unused = Unused(choices, len(nodes), nodes)
    head = header.text(value)
    if why := unused.why_pairs(head * (words(head) not in ("weight", "distance")), []):
        problem = sheet.sentence(header.number, value, why)  # without them, nothing would be left
        asks = "pairs_are_profits" in choices.found
        raise ChoiceError(problem, "pairs_are_profits") if asks else InstanceError(problem)
    reader = PairReader(sheet, [Key(nodes)], numbers, facts, unused)
    matrix = reader.listed(rows(), (one, other, value), header)
    if value is None:
        first, second = matrix.nonzero()
        draft = graph_draft(first, second, np.arange(len(nodes)))
    else:
        draft = unit_weights(matrix, [])
        draft.symmetric = "once"
    read_around(draft, facts, unused)
    draft.notes += numbers.notes()
    if len(set(map(loose, nodes))) < len(nodes):
        draft.notes.append("Names that differ only in case or spacing are different nodes here.")
    draft.item_names = list(nodes)
    return draft
