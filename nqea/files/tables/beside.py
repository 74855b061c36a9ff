"""The columns beside the items' own: a matrix of pair profits, a capacity, or nothing of ours."""

import re
from itertools import islice

import numpy as np
from scipy import sparse

from nqea.files.formats.choices import KEY, NONE
from nqea.files.formats.lines import quoted
from nqea.files.formats.matrix import MatrixRows, scattered
from nqea.files.tables import vocabulary as word
from nqea.files.tables.facts import Facts
from nqea.files.tables.headers import is_aside, label_of, limits_column, loose
from nqea.files.tables.items import ItemTable
from nqea.files.tables.keys import NUMBERED, Key, key_for, keys_among, labels_of
from nqea.files.tables.layout import Layout, given_columns
from nqea.files.tables.numbers import Numbers, is_number
from nqea.files.tables.pairs import Pairs, ends_at
from nqea.files.tables.sheet import Row, column_letters
from nqea.files.tables.unused import Unused

_OF_ITEMS = re.compile(r"(?i)(p|profit|x|i|item|col|column|c|v|)[\W_]*\d|$")
_MOST_UNUSED = 200


class Beside:
    """The matrix if there is one, the columns that label the items, and what is left over."""

    def __init__(self, table: ItemTable, numbers: Numbers, facts: Facts) -> None:
        self.table, sheet, header = table, table.sheet, table.header
        others = [column for column in range(table.width) if column not in table.columns.values()]
        matrix = table.names.heading(sheet, header, others) if table.names else {}
        self.keys = _keys(table, [column for column in others if column not in matrix])
        key, numbered = self.keys[0] if matrix else None, False
        if not matrix:
            matrix, key, numbered = _matrix_by_labels(table, others, self.keys)
        self.matrix = dict(sorted(matrix.items()))
        self.contents = _without_facts(table, [c for c in others if c not in matrix], facts)
        order = self._row_order(key) if matrix else []
        self.unused = Unused(table.choices, table.size, *labels_of(self.keys))
        self.unused.heads = {role: header.text(column) for role, column in table.columns.items()}
        self.pairs: list[Pairs] = []
        if matrix and not table.choices.items_only:
            found = _profits(table, numbers, self.matrix, order, numbered, self.unused)
            if found is not None:
                table.mark("pair", set(matrix))
                ours = list(map(header.text, others)) == key.names if key else False
                self.pairs.append(Pairs(found, key, "in the matrix beside the items", ours))

    def _row_order(self, key: Key | None) -> list[int]:
        """The item of each row. A matrix may have labels of its own down its side."""
        side, same = min(self.matrix) - 1, list(range(self.table.size))
        labels = key or Key(str(item + 1) for item in same)
        order = [labels.find(cell) for cell in self.contents.get(side, ())]
        if {*order} != {*same} or order == same or word.ties_items(self.table.header.text(side)):
            return same
        del self.contents[side]
        self.table.mark(KEY, [side])
        return [item or 0 for item in order]


def _keys(table: ItemTable, others: list[int]) -> list[Key]:
    sheet, header, choices = table.sheet, table.header, table.choices
    name, layout = table.columns.get("name"), Layout(sheet, header, table.columns)
    given = given_columns(layout, choices, {KEY: choices.key or NONE}).get(KEY)
    near = others if len(others) <= _MOST_UNUSED else others[:5]
    columns = {c: (header.text(c), cells) for c, cells in _contents(table, near).items()}
    # With no header of its own, a column beyond an empty one labels another table.
    empty = [c for c, (head, cells) in columns.items() if not (head or any(cells))]
    own = min(table.columns.values(), default=0)
    for column, (head, _) in list(columns.items()):
        if any(min(column, own) < c < max(column, own) for c in empty) and (
            not head or word.is_gain(head)
        ):
            del columns[column]
    if name is not None and table.names:
        columns[name] = header.text(name), table.names.names
    first = min((c for role, c in table.columns.items() if role != "name"), default=0)
    return keys_among(columns, name, first, given)


def _matrix_by_labels(
    table: ItemTable, others: list[int], keys: list[Key]
) -> tuple[dict[int, int], Key | None, bool]:
    """Columns headed by another column's labels, or else by numbers, which may be such labels."""
    sheet, header, choices = table.sheet, table.header, table.choices
    place = sheet.sentence(header.number, None, "")
    heads = {sheet.name(header, column) for column in others}
    labels = {head for head in heads if any(key.find(head) is not None for key in keys)}
    enough = len(labels) == table.size or sum(not is_number(label) for label in labels) > 1
    if enough and (key := key_for(labels, keys, choices, place)):
        return key.heading(sheet, header, others), key, False
    columns = _columns_in_order(table, others)
    numbers = {c: str(int(m[2])) for c in columns if (m := NUMBERED.fullmatch(header.text(c)))}
    if key := key_for(set(numbers.values()), keys, choices, place):
        columns = {column: key.find(number) or 0 for column, number in numbers.items()}
    return columns, key, True


def _profits(
    table: ItemTable,
    numbers: Numbers,
    columns: dict[int, int],
    order: list[int],
    numbered: bool,
    unused: Unused,
) -> sparse.csr_array | None:
    """The matrix in these columns, unless it may be something else than profits."""
    sheet, header, first = table.sheet, table.header, min(columns)
    above = [r for r in sheet.head if r.number == header.number - 1 and not Facts.is_fact(r)]
    titles = [row.text(first) for row in above] + [header.text(first)] * numbered
    if table.columns.keys() == {"name"}:  # a matrix alone
        titles += [header.text(table.columns["name"]), sheet.tab]
    # Here the header is the items' own, so only a word for a loss says that these are no profits.
    if not (why := unused.why_pairs("profit", titles)):
        matrix = _read_matrix(table, numbers, columns, order)
        if numbered and not _OF_ITEMS.match(header.text(first)) and not _is_shaped(matrix):
            why = unused.unless_profits("They may be pairs, or something else such as periods.")
    if why:
        problem = f"the {len(columns)} columns from {quoted(header.text(first))} on are not used."
        unused.add(sheet.sentence(header.number, first, problem), why)
        return None
    if len(columns) < table.size and table.names:
        name = quoted(table.names.names[min(set(range(table.size)) - set(columns.values()))])
        table.notes.append(f"The matrix has no column for {name}, so that column is taken as 0.")
    return matrix


def _is_shaped(matrix: sparse.csr_array) -> bool:
    """Symmetric or triangular, as other numbers hardly are."""
    halves = sparse.triu(matrix, 1).nnz, sparse.tril(matrix, -1).nnz
    return not all(halves) or not (matrix != matrix.T).nnz


def _read_matrix(
    table: ItemTable, numbers: Numbers, matrix: dict[int, int], order: list[int]
) -> sparse.csr_array:
    columns, items = np.array(list(matrix)), np.array(list(matrix.values()))
    first, own = int(columns[0]), {item: column for column, item in matrix.items()}
    offsets, in_order = columns - first, np.array_equal(items, np.arange(table.size))
    # Rows may be short only where all of them stop at the diagonal.
    triangle = all(
        ends_at(row, own.get(item)) for item, row in zip(order, table.rows(), strict=True)
    )
    rows = MatrixRows()
    for item, row in zip(order, table.rows(first - 1), strict=True):
        rest = numbers.plain_values(row.cells[first]) if len(row.cells) > first else None
        if rest is not None and rest.size > offsets[-1]:
            values = rest[offsets]
        else:
            split = row.split()
            if table.sheet.delimiter and len(split.cells) <= columns[-1] and not triangle:
                table.ragged(split)
            values = numbers.values(table.sheet, split, columns, own.get(item, -1))
        rows.add(values if in_order else scattered(values, items, table.size))
    return rows.matrix() if order == sorted(order) else rows.matrix()[np.argsort(order)]


def _columns_in_order(table: ItemTable, unused: list[int]) -> dict[int, int]:
    """A block with one column an item, headed 1, 2, 3 (or P0, P1, P2), or not at all."""
    heads = {column: table.header.text(column) for column in unused}
    numbered = {
        c: int(match[2]) for c, head in heads.items() if (match := NUMBERED.fullmatch(head))
    }
    lowest = min(numbered.values(), default=0)
    if lowest <= 1 and sorted(numbered.values()) == list(range(lowest, lowest + len(numbered))):
        if len(numbered) == table.size:
            return {column: number - lowest for column, number in numbered.items()}
        if len(numbered) > 2 and _OF_ITEMS.match(heads[min(numbered)]):
            problem = f"the matrix has {len(numbered)} columns; expected {table.size}, one an item."
            table.sheet.fail(table.header.number, min(numbered), problem)
    blank = [column for column, head in heads.items() if not head]
    filled = [
        c
        for c, texts in _contents(table, blank).items()
        if any(map(is_number, filter(None, texts)))
    ]
    if table.size > 1 and filled and filled[-1] - filled[0] + 1 == table.size == len(filled):
        return {column: item for item, column in enumerate(filled)}
    return {}


def _contents(table: ItemTable, columns: list[int]) -> dict[int, list[str]]:
    """The texts in these columns. Of very many columns, only the first few that are not blank."""
    contents: dict[int, list[str]] = {column: [] for column in columns}
    waiting, few = columns, len(columns) <= _MOST_UNUSED
    for row in table.rows(max(columns)) if columns else ():
        for column in waiting:
            if few or (column < len(row.cells) and row.cells[column]):
                contents[column].append(row.text(column))
        waiting = [column for column in waiting if few or len(contents[column]) < 5]
    return contents


def _without_facts(table: ItemTable, unused: list[int], facts: Facts) -> dict[int, list[str]]:
    """Take a capacity from the side of the table, and return what the other columns hold."""
    sheet, header = table.sheet, table.header
    contents = {
        c: texts for c, texts in _contents(table, unused).items() if any(texts) or header.text(c)
    }
    if not contents or len(contents) > _MOST_UNUSED:
        return contents
    for column, texts in list(contents.items()):
        each_its_own = all(texts) and len(set(texts)) > 1 and table.size > 3  # as a battery has
        head, weights = header.text(column), header.text(table.columns.get("weight"))
        stated = (
            len({*texts} - {""}) == 1 and word.is_capacity(head) and limits_column(head, weights)
        )
        if (stated or label_of(head) == "capacity") and any(texts) and not each_its_own:
            del contents[column]
            table.mark("capacity", [column])
            for row in table.rows(column):
                if row.text(column):
                    facts.take(header.text(column), sheet, row, column)
    # A block of labelled values has no headers, or has its first label and value in their place.
    headless = [column for column in contents if not header.text(column)]
    starts = [c for c in contents if Facts.is_fact(Row(0, [header.text(c), header.text(c + 1)]))]
    block = {*headless, *(c for start in starts for c in (start, start + 1) if c in contents)}
    rows = [
        Row(
            row.number,
            [cell * (at in block) for at, cell in enumerate(row.cells[: max(block) + 1])],
        )
        for row in ([header, *islice(table.rows(max(block)), 200)] if block else ())
    ]
    if not any(map(Facts.is_fact, rows)):
        return contents
    facts.read_rows(sheet, [row for row in rows if row.filled(1)])
    return {column: texts for column, texts in contents.items() if column not in block}


def hand_over(beside: Beside) -> None:
    """Have the unused columns checked. Numbers that may belong to a matrix are a sign too."""
    table, contents, matrix, unused = beside.table, beside.contents, beside.matrix, beside.unused
    sheet, header = table.sheet, table.header
    start, spare, own = min(matrix, default=table.width), [], min(table.columns.values(), default=0)
    numeric = [
        c
        for c, texts in contents.items()
        if Unused.is_numeric(texts) and not word.describes(header.text(c))
    ]
    empty = sum(not any(texts) for texts in contents.values())
    square = not matrix and len(numeric) + empty == table.size >= (4 if table.names else 3)
    for column, texts in contents.items():
        head, why = sheet.name(header, column), ""
        if sheet.delimiter and column >= len(header.cells):
            table.ragged(next(row for row in table.rows() if row.text(column)))
        if (
            column in numeric
            and not is_aside(head)
            and not (head and loose(head) in table.left_out.values())
        ):
            touches = column > start or (column == start - 1 and 0 < len(matrix) < table.size)
            if table.names and touches:
                why = (
                    f"It stands by the matrix, but {table.names.unknown(head)} Is its row missing?"
                )
            elif (square or (not head and column > own)) and not table.choices.roles:
                why = "Such numbers look like a matrix. Head one by the items' names, or 1 to n."
        place = sheet.sentence(header.number, column, "").removesuffix(": ")
        if why:
            unused.add(
                f"{place}: the column {quoted(head or column_letters(column))} is not used.", why
            )
        else:
            spare.append((place, head or column_letters(column), texts))
    unused.columns(spare)
