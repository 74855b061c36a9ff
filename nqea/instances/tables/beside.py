"""The columns beside the items' own: a matrix of pair profits, a capacity, or nothing of ours."""

import re

import numpy as np
from scipy import sparse

from nqea.instances.formats.lines import listed, quoted
from nqea.instances.formats.matrix import MatrixRows, scattered
from nqea.instances.tables.facts import Facts
from nqea.instances.tables.headers import is_aside, label_of, loose, pair_columns
from nqea.instances.tables.items import ItemTable
from nqea.instances.tables.numbers import BLANKS, Numbers, is_number
from nqea.instances.tables.rivals import check_rivals
from nqea.instances.tables.sheet import Row, column_letters

_NUMBERED = re.compile(r"\D*(\d{1,5})\D?")
_MOST_UNUSED = 200


def read_beside(table: ItemTable, numbers: Numbers, facts: Facts) -> sparse.csr_array | None:
    """The matrix beside the table, if there is one."""
    others = [column for column in range(table.width) if column not in table.columns.values()]
    matrix = _named_columns(table, others)
    unused = [column for column in others if column not in matrix]
    if not matrix:
        matrix = _columns_in_order(table, unused)
        unused = [column for column in unused if column not in matrix]
    contents = _without_facts(table, unused, facts)
    check_rivals(table, contents, facts)
    _check_unused(table, contents, matrix)
    if not matrix:
        return None
    if len(matrix) < table.size and table.names:
        missing = min(set(range(table.size)) - set(matrix.values()))
        name = quoted(table.names.names[missing])
        table.notes.append(f"The matrix has no column for {name}, so that column is taken as 0.")

    return _read_matrix(table, numbers, dict(sorted(matrix.items())))


def _read_matrix(table: ItemTable, numbers: Numbers, matrix: dict[int, int]) -> sparse.csr_array:
    columns, items = np.array(list(matrix)), np.array(list(matrix.values()))
    first, own = int(columns[0]), {item: column for column, item in matrix.items()}
    offsets, in_order = columns - first, np.array_equal(items, np.arange(table.size))
    # Rows may be short only where all of them stop at the diagonal.
    triangle = all(
        len(row.cells) - own.get(item, -2) in (0, 1) for item, row in enumerate(table.rows())
    )
    rows = MatrixRows()
    for item, row in enumerate(table.rows(first - 1)):
        rest = numbers.plain_values(row.cells[first]) if len(row.cells) > first else None
        if rest is not None and rest.size > offsets[-1]:
            values = rest[offsets]
        else:
            split = row.split()
            if table.sheet.delimiter and len(split.cells) <= columns[-1] and not triangle:
                table.ragged(split)
            values = numbers.values(table.sheet, split, columns, own.get(item, -1))
        rows.add(values if in_order else scattered(values, items, table.size))
    return rows.matrix()


def _named_columns(table: ItemTable, others: list[int]) -> dict[int, int]:
    """The item of each column that is headed by an item's name."""
    columns: dict[int, int] = {}
    for column in others:
        name = table.sheet.name(table.header, column)
        if table.names is None or (item := table.names.find(name)) is None:
            continue
        if item in columns:
            earlier = table.sheet.place(table.header.number, columns[item])
            problem = f"{quoted(name)} also heads {earlier}; expected each name once."
            table.sheet.fail(table.header.number, column, problem)
        columns[item] = column
    return {column: item for item, column in columns.items()}


def _columns_in_order(table: ItemTable, unused: list[int]) -> dict[int, int]:
    """A block with one column an item, headed 1, 2, 3 (or P0, P1, P2), or not at all."""
    heads = {column: table.header.text(column) for column in unused}
    numbered = {
        c: int(match[1]) for c, head in heads.items() if (match := _NUMBERED.fullmatch(head))
    }
    lowest = min(numbered.values(), default=0)
    if lowest <= 1 and sorted(numbered.values()) == list(range(lowest, lowest + len(numbered))):
        if len(numbered) == table.size:
            return {column: number - lowest for column, number in numbered.items()}
        if len(numbered) > 2:
            problem = f"the matrix has {len(numbered)} columns; expected {table.size}, one an item."
            table.sheet.fail(table.header.number, min(numbered), problem)
    blank = [column for column, head in heads.items() if not head]
    filled = [c for c, texts in _contents(table, blank).items() if any(map(is_number, texts))]
    if table.size > 1 and filled and filled[-1] - filled[0] + 1 == table.size == len(filled):
        return {column: item for item, column in enumerate(filled)}
    return {}


def _contents(table: ItemTable, columns: list[int]) -> dict[int, list[str]]:
    """The first few texts in each of these columns."""
    contents: dict[int, list[str]] = {column: [] for column in columns}
    waiting = list(columns)
    for row in table.rows(max(columns)) if columns else ():
        for column in waiting:
            if column < len(row.cells) and row.cells[column] and row.text(column) not in BLANKS:
                contents[column].append(row.text(column))
        waiting = [column for column in waiting if len(contents[column]) < 5]
    return contents


def _without_facts(table: ItemTable, unused: list[int], facts: Facts) -> dict[int, list[str]]:
    """Take a capacity from the side of the table, and return what the other columns hold."""
    sheet, header = table.sheet, table.header
    contents = {
        c: texts for c, texts in _contents(table, unused).items() if texts or header.text(c)
    }
    if not contents or len(contents) > _MOST_UNUSED:
        return contents
    columns = list(contents)
    used = set()
    for column in columns:
        if label_of(header.text(column)) == "capacity" and contents[column]:
            used.add(column)
            for row in table.rows(column):
                if row.text(column):
                    facts.take(header.text(column), sheet, row, column)
    columns = [column for column in columns if column not in used]
    used |= facts.read_row(sheet, header, columns)
    headless = [column for column in columns if column in used or not header.text(column)]
    for row in table.rows(max(headless)) if headless else ():
        used |= facts.read_row(sheet, row, headless)
    return {column: texts for column, texts in contents.items() if column not in used}


def _check_unused(table: ItemTable, unused: dict[int, list[str]], matrix: dict[int, int]) -> None:
    """Refuse a column that may hold profits which would be lost, and name those left out."""
    sheet, header = table.sheet, table.header
    spare = Row(header.number, [header.text(c) * (c in unused) for c in range(table.width)])
    if (pairs := pair_columns(spare)) and table.names and unused[pairs[0]]:
        first = unused[pairs[0]][0]
        if table.names.find(first) is not None:
            sheet.fail(header.number, pairs[0], "put the list of pairs on a sheet of its own.")
    pointed = bool(table.choices.roles)  # the user has seen the table, and named its columns
    start = min(matrix, default=table.width)
    for column, texts in unused.items():
        head = sheet.name(header, column)
        numeric = all(map(is_number, texts))
        if sheet.delimiter and column >= len(header.cells):
            table.ragged(next(row for row in table.rows() if row.text(column)))
        if not numeric or is_aside(head) or (head and loose(head) in table.left_out):
            continue
        in_matrix = column > start or (column == start - 1 and 0 < len(matrix) < table.size)
        if table.names and in_matrix:
            advice = "Is its row missing? If the column is no part of the matrix, delete it."
            sheet.fail(header.number, column, f"{table.names.unknown(head)} {advice}")
        if not (head or pointed) and column > min(table.columns.values()):
            problem = "this column has numbers but no header; expected the name of an item."
            sheet.fail(header.number, column, problem)
    block = [column for column, texts in unused.items() if all(map(is_number, texts))]
    if not (matrix or pointed) and len(block) == table.size >= (4 if table.names else 3):
        problem = (
            f"these {table.size} columns look like a matrix; expected them to be headed by the "
            f"names in a column 'name', or by 1 to {table.size}."
        )
        sheet.fail(header.number, block[0], problem)
    if unused:
        shown = [header.text(column) or column_letters(column) for column in unused]
        table.notes.append(f"Columns not used: {listed(shown)}.")
