"""Put an instance together from the sheets of one or two files."""

from collections.abc import Iterator
from itertools import islice, takewhile

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.errors import InstanceError
from nqea.instances.formats.content import EXPECTED
from nqea.instances.formats.draft import InstanceDraft
from nqea.instances.formats.lines import quoted
from nqea.instances.formats.matrix import counted_once, counted_twice, pair_example
from nqea.instances.tables.beside import read_beside
from nqea.instances.tables.facts import Facts
from nqea.instances.tables.headers import item_columns, pair_columns
from nqea.instances.tables.items import ItemTable
from nqea.instances.tables.numbers import BLANKS, Numbers, OtherMarkError
from nqea.instances.tables.pairs import PairReader, holds_pairs
from nqea.instances.tables.sheet import HEAD_ROWS, Row, Sheet


def read_sheets(sheets: list[Sheet], symmetric: str | None, decimal: str | None) -> InstanceDraft:
    found = _find_items(sheets)
    if decimal:
        return _read(sheets, found, Numbers(decimal, given=True), symmetric)
    usual = Numbers("comma" if found[0].delimiter == ";" else "point", given=False)
    try:
        return _read(sheets, found, usual, symmetric)
    except OtherMarkError:
        if usual.settled:
            raise
        return _read(sheets, found, Numbers(usual.other, given=False), symmetric)


def has_items(sheets: list[Sheet]) -> bool:
    return any(item_columns(row) for sheet in sheets for row in sheet.head())


def _find_items(sheets: list[Sheet]) -> tuple[Sheet, Row, dict[str, int]]:
    """The first header that has a weight and a profit; or else one with a weight and a name."""
    fallback = None
    for sheet in sheets:
        for row in islice(sheet.rows(), HEAD_ROWS):
            if columns := item_columns(row):
                if "profit" in columns:
                    return sheet, row, columns
                fallback = fallback or (sheet, row, columns)
    if fallback:
        return fallback
    for sheet in sheets:
        head = sheet.head()
        widest = max(head, key=lambda row: len(row.filled()), default=None)
        if widest and len(widest.filled()) > 1:
            found = quoted(", ".join(widest.text(column) for column in widest.filled()[:8]))
            problem = f"found {found}; expected a header with name, weight and profit."
            if pair_columns(widest):
                problem += " A list of pairs is read together with its table of items."
            sheet.fail(widest.number, None, problem)
    raise InstanceError(f"Nothing here looks like an instance; expected {EXPECTED}.")


def _read(
    sheets: list[Sheet],
    found: tuple[Sheet, Row, dict[str, int]],
    numbers: Numbers,
    symmetric: str | None,
) -> InstanceDraft:
    sheet, header, columns = found
    facts = Facts(numbers)
    facts.read_rows(sheet, list(takewhile(header.__ne__, sheet.rows())))
    table = ItemTable(sheet, header, columns, numbers, facts)
    at = columns["weight"]
    weights = [numbers.value(sheet, row, at, "the weight") for row in table.rows(at)]

    sources = list(_pair_sources(table, sheets, numbers, facts))
    filled = [(place, matrix) for place, matrix in sources if pair_example(matrix)] or sources[:1]
    if len(filled) > 1:
        raise InstanceError(
            f"There are pair profits both in {filled[0][0]} and in {filled[1][0]}; expected one."
        )
    matrix = filled[0][1] if filled else sparse.csr_array((table.size, table.size), dtype=np.int16)
    if not filled and "profit" not in columns:
        sheet.fail(header.number, None, "there is no profit here; expected a column 'profit'.")
    own = _own_profits(table, matrix.diagonal(), numbers)

    names = table.names.names if table.names else None
    if names == [str(item) for item in range(table.size)]:
        names = None
    draft = InstanceDraft(
        None,
        np.array(weights),
        facts.capacities,
        name=facts.name,
        item_names=names,
        best_known=facts.best_known,
        notes=table.notes + (doubts := numbers.notes()),
        open_choices={"decimal"} if doubts else set(),
    )
    _count_pairs(draft, matrix, own, symmetric)
    return draft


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
        if sheet is table.sheet:
            continue
        if sheet.required or holds_pairs(sheet, table.names):
            yield sheet.title, read(sheet, sheet.rows())
        elif any(map(item_columns, sheet.head())) or not facts.read_rows(sheet, sheet.head()):
            table.notes.append(f"Not used: {sheet.title}.")


def _own_profits(table: ItemTable, diagonal: NDArray, numbers: Numbers) -> NDArray:
    """An item's own profit may be in its column, on the diagonal, or the same in both."""
    if (column := table.columns.get("profit")) is None:
        if not diagonal.any():
            table.notes.append("There is no column 'profit', so an item earns nothing on its own.")
        return diagonal
    profits = []
    for row, again in zip(table.rows(column), diagonal.tolist(), strict=True):
        blank = row.text(column) in BLANKS and (again or row.text(column))
        profit = again if blank else numbers.value(table.sheet, row, column, "the item's profit")
        if again and profit and again != profit:
            problem = (
                f"the item's own profit is {profit} here, but {again:.15g} where it is paired with "
                "itself; expected the same number, or only one of the two."
            )
            table.sheet.fail(row.number, column, problem)
        profits.append(profit or again)
    return np.array(profits)


def _count_pairs(
    draft: InstanceDraft, matrix: sparse.csr_array, own: NDArray, rule: str | None
) -> None:
    matrix.sort_indices()
    matrix.eliminate_zeros()
    rows = np.repeat(np.arange(own.size, dtype=np.int16), np.diff(matrix.indptr))
    matrix.data[matrix.indices == rows] = 0
    matrix.eliminate_zeros()
    mirror = matrix.T.tocsr()
    symmetric = bool(matrix.nnz) and not (matrix != mirror).nnz
    if symmetric or not matrix.nnz:
        draft.open_choices.add("symmetric" if symmetric else "pairs")
    if symmetric and rule == "once":
        matrix = sparse.triu(matrix, format="csr")
        draft.convention = counted_once(matrix, draft.item_names, "given twice but counted once")
    elif (twice := matrix if symmetric else matrix.minimum(mirror)).nnz:
        pair = pair_example(twice)
        draft.convention = counted_twice(matrix, pair, draft.item_names)
        if symmetric and rule is None:
            draft.notes.append(f"The pair profits are symmetric. {draft.convention}")
        elif rule == "once":
            one, other = pair_example(abs(matrix - mirror)) or (0, 0)
            names = draft.item_names or range(own.size)
            raise InstanceError(
                f"Pairs can be counted once only if they are symmetric, but {names[one]} with "
                f"{names[other]} is {matrix[one, other]:.15g} and the reverse is "
                f"{matrix[other, one]:.15g}."
            )
        elif not symmetric:
            draft.notes.append(f"The pair profits are not symmetric. {draft.convention}")
    else:
        draft.convention = counted_once(matrix, draft.item_names)
        if not matrix.nnz:
            draft.notes.append(draft.convention)
    if own.dtype.kind == "i" and own.max() < 2**14:
        own = own.astype(np.int16)
    draft.profits = matrix + sparse.diags_array(own, format="csr", dtype=own.dtype)
