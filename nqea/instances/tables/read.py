"""Put an instance together from the sheets of one or two files."""

from collections.abc import Iterator
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.errors import InstanceError
from nqea.instances.formats.choices import NONE, Choices
from nqea.instances.formats.draft import ChoiceError, InstanceDraft, unit_weights
from nqea.instances.formats.lines import quoted
from nqea.instances.formats.matrix import pair_example
from nqea.instances.tables.beside import read_beside
from nqea.instances.tables.facts import Facts
from nqea.instances.tables.headers import item_columns, words
from nqea.instances.tables.items import ItemTable
from nqea.instances.tables.layout import Layout, find_layout
from nqea.instances.tables.measures import unit_problem
from nqea.instances.tables.numbers import BLANKS, Numbers, OtherMarkError
from nqea.instances.tables.pairs import PairReader, holds_pairs
from nqea.instances.tables.rivals import is_money
from nqea.instances.tables.sheet import Row, Sheet, column_letters
from nqea.instances.units import NOISE


def read_sheets(sheets: list[Sheet], choices: Choices) -> InstanceDraft:
    tabs = [sheet for sheet in sheets if sheet.tab]
    part = choices.part_among([sheet.tab for sheet in tabs]) if tabs else None
    layout = find_layout(sheets if part is None else [tabs[part]], choices)
    if tabs:
        choices.found["part"] = layout.sheet.tab
    if choices.decimal:
        return _read(sheets, layout, Numbers(choices.decimal, given=True), choices)
    usual = Numbers("comma" if layout.sheet.delimiter == ";" else "point", given=False)
    try:
        return _read(sheets, layout, usual, choices)
    except OtherMarkError:
        if usual.settled:
            raise
        return _read(sheets, layout, Numbers(usual.other, given=False), choices)


def _read(sheets: list[Sheet], layout: Layout, numbers: Numbers, choices: Choices) -> InstanceDraft:
    sheet, header, columns = layout
    facts = Facts(numbers)
    above = [r for r in takewhile(lambda r: r.number <= header.number, sheet.rows()) if r != header]
    facts.read_rows(sheet, above)
    titles = [row for row in above if row.number not in facts.rows_used]
    table = ItemTable(layout, numbers, facts, choices)
    weights = None
    if (at := columns.get("weight")) is not None:
        weights = [numbers.value(sheet, row, at, "the weight") for row in table.rows(at)]

    sources = list(_pair_sources(table, sheets, numbers, facts))
    filled = [(place, matrix) for place, matrix in sources if pair_example(matrix)] or sources[:1]
    if len(filled) > 1:
        raise InstanceError(
            f"There are pair profits both in {filled[0][0]} and in {filled[1][0]}; expected one."
        )
    matrix = filled[0][1] if filled else sparse.csr_array((table.size, table.size), dtype=np.int16)
    if not filled and "profit" not in columns:
        problem = "no column is headed 'profit'. If another holds the profits, give the columns."
        raise ChoiceError(sheet.sentence(max(header.number, 1), None, problem), "columns")
    if pair_example(matrix) is None:
        choices.found["pairs"] = None
    profits = _with_own_profits(matrix, _own_profits(table, matrix.diagonal(), numbers))

    draft = InstanceDraft(profits, np.array(weights), []) if weights else unit_weights(profits, [])
    draft.name, draft.best_known = facts.name, facts.best_known
    if table.names and table.names.names != [str(item) for item in range(table.size)]:
        draft.item_names = table.names.names
    if doubts := numbers.notes():
        choices.found["decimal"] = None
    draft.notes += [*_about_the_layout(table, titles), *table.notes, *doubts]
    _take_capacities(draft, table, facts)
    return draft


def _about_the_layout(table: ItemTable, titles: list[Row]) -> Iterator[str]:
    sheet, header = table.sheet, table.header
    for row in titles[:5]:
        text = quoted(" ".join(row.text(column) for column in row.filled(8)))
        yield sheet.sentence(row.number, None, f"{text} is not used.")
    if sheet.upright:
        yield "Each column was read as an item."
    taken = {
        role: quoted(header.text(column)) if header.text(column) else column_letters(column)
        for role in ("weight", "profit")
        if (column := table.columns.get(role)) is not None and words(header.text(column)) != role
    }
    if taken:
        said = ", and ".join(
            f"the {role} is read from column {text}" for role, text in taken.items()
        )
        yield f"T{said[1:]}."


def _take_capacities(draft: InstanceDraft, table: ItemTable, facts: Facts) -> None:
    """A budget comes first for costs, and last for other weights."""
    costs = is_money(table.header.text(table.columns.get("weight")))
    limits = sorted(facts.limits, key=lambda limit: is_money(limit.label) != costs)
    weights = draft.weights.tolist()
    if limits and (problem := unit_problem(limits[0], table.unit, weights, table.currency)):
        draft.no_capacity = problem
        return
    draft.capacities = list(dict.fromkeys(limit.value for limit in limits))
    if limits and bool(limits[0].unit) != bool(table.unit):
        unit = quoted(limits[0].unit or table.unit)
        draft.notes.append(f"The capacity and the weights are both taken to be in {unit}.")


def _pair_sources(
    table: ItemTable, sheets: list[Sheet], numbers: Numbers, facts: Facts
) -> Iterator[tuple[str, sparse.csr_array]]:
    def read(sheet: Sheet, rows: Iterator[Row]) -> sparse.csr_array:
        if table.names is None:
            problem = "pairs refer to items by name, so expected a column 'name' here."
            table.sheet.fail(table.header.number, None, problem)
        return PairReader(sheet, table.names, numbers, facts).read(rows)

    if (beside := read_beside(table, numbers, facts)) is not None:
        yield "the matrix beside the items", beside
    if table.below is not None:
        yield "the table below the items", read(table.sheet, table.below)
    for sheet in sheets:
        if sheet is table.sheet or sheet is table.sheet.upright:
            continue
        if sheet.required or holds_pairs(sheet, table.names):
            yield sheet.title, read(sheet, sheet.rows())
        elif any(map(item_columns, sheet.head)) or not facts.read_rows(sheet, sheet.head):
            table.notes.append(f"Not used: {sheet.title}.")


def _own_profits(table: ItemTable, diagonal: NDArray, numbers: Numbers) -> NDArray:
    """An item's own profit may be in its column, on the diagonal, or the same in both."""
    if (column := table.columns.get("profit")) is None:
        if table.choices.preview:
            table.choices.preview.chosen["profit"] = NONE
        if not diagonal.any():
            table.notes.append("There is no column 'profit', so an item earns nothing on its own.")
        return diagonal
    profits = []
    for row, again in zip(table.rows(column), diagonal.tolist(), strict=True):
        blank = row.text(column) in BLANKS and (again or row.text(column))
        profit = again if blank else numbers.value(table.sheet, row, column, "the item's profit")
        if again > NOISE and profit and again != profit:
            problem = (
                f"the item's own profit is {profit} here, but {again:.15g} where it is paired with "
                "itself; expected the same number, or only one of the two."
            )
            table.sheet.fail(row.number, column, problem)
        profits.append(profit or again)
    return np.array(profits)


def _with_own_profits(matrix: sparse.csr_array, own: NDArray) -> sparse.csr_array:
    matrix.sort_indices()
    matrix.eliminate_zeros()
    rows = np.repeat(np.arange(own.size, dtype=np.int16), np.diff(matrix.indptr))
    matrix.data[matrix.indices == rows] = 0
    matrix.eliminate_zeros()
    if own.dtype.kind == "i" and own.max() < 2**14:
        own = own.astype(np.int16)
    return matrix + sparse.diags_array(own, format="csr", dtype=own.dtype)
