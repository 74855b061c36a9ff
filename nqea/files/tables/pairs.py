"""Pair profits in a table of their own: a list of pairs, or a matrix."""

import re
from array import array
from collections.abc import Collection, Iterator
from itertools import chain, dropwhile, islice, takewhile
from typing import NamedTuple

import numpy as np
from scipy import sparse

from nqea.files.formats.choices import NONE
from nqea.files.formats.draft import ChoiceError
from nqea.files.formats.graph import most_edges
from nqea.files.formats.lines import quoted
from nqea.files.formats.matrix import MatrixRows, first_repeat, scattered
from nqea.files.tables.facts import Facts
from nqea.files.tables.headers import TOTAL, words
from nqea.files.tables.keys import ID, LEADING, Key, key_for
from nqea.files.tables.numbers import BLANKS, Numbers
from nqea.files.tables.sheet import HEAD_ROWS, NOT_USED, Row, Sheet
from nqea.files.tables.unused import Unused
from nqea.instances.units import Number

Columns = tuple[int, int, int | None]  # of the two items, which may share one, and of their number


class Pairs(NamedTuple):
    matrix: sparse.csr_array
    key: Key | None  # without a column, they go by position
    place: str
    ours: bool = False  # laid out as we write them


def ends_at(row: Row, diagonal: int | None) -> bool:
    """Whether a row stops at its own column, as those of a triangle may."""
    return diagonal is not None and len(row.cells) - diagonal in (0, 1)


class PairReader:
    def __init__(
        self, sheet: Sheet, keys: list[Key], numbers: Numbers, facts: Facts, unused: Unused
    ) -> None:
        """``keys`` are the columns by which pairs may name items. Without one, they count them."""
        self.sheet, self.numbers, self.facts, self.unused = sheet, numbers, facts, unused
        self.keys, self.size = keys or [Key([])], unused.size
        self.names = self.keys[0]

    def _choose_key(self, labels: set[str], row: Row) -> bool:
        """Whether a column holds the labels. If none does, a sure one shows which is wrong."""
        place = self.sheet.sentence(row.number, None, "")
        key = key_for(labels, self.keys, self.unused.choices, place)
        self.names = key or self.names
        return key is not None

    def _count_items(self, start: Row, columns: Columns) -> None:
        """Where pairs go by numbers that are no names, find out whether from 0 or from 1."""
        body = dropwhile(lambda row: row.number < start.number, self.sheet.rows())
        pairs = ((row.text(columns[0]), row.text(columns[1])) for row in body)
        numbered = takewhile(lambda ends: ends[0].isdecimal(), pairs)
        seen = set(chain.from_iterable(islice(numbered, self.size**2)))
        choices, first = self.unused.choices, int("0" not in seen)
        if choices.count_from is not None or seen.isdisjoint(("0", str(self.size))):
            choices.found["count_from"] = choices.count_from
            if choices.count_from is None:
                problem = "the pairs may count the items from 0 or from 1. Say which."
                raise ChoiceError(
                    self.sheet.sentence(start.number, columns[0], problem), "count_from"
                )
            first = choices.count_from
        self.names = Key(str(first + item) for item in range(self.size))

    def block(self, columns: list[int], rows: Iterator[Row]) -> sparse.csr_array:
        """A matrix with no labels, in the order of the items or of their numbers."""
        matrix, count, row = MatrixRows(), 0, Row(1, [])
        numbers = set()
        for count, row in enumerate(islice(rows, self.size + 1), 1):
            if row.filled() != columns:
                self.sheet.fail(row.number, None, f"expected {self.size} numbers, one an item.")
            numbers.add(row.number)
            matrix.add(
                self.numbers.values(
                    self.sheet, row, np.array(columns), columns[min(count, self.size) - 1]
                )
            )
        if count != self.size:
            self.sheet.fail(
                row.number, None, f"expected a matrix of {self.size} rows, one an item."
            )
        self.sheet.mark("pair", numbers, set(columns))
        labels = {str(item + 1) for item in range(self.size)}
        place = self.sheet.sentence(min(numbers), None, "")
        keys = [key for key in self.keys if key.rank <= LEADING]
        self.names = key_for(labels, keys, self.unused.choices, place, sure=False) or Key([])
        order = [int(label) - 1 for label in self.names.names]
        return matrix.matrix()[order][:, order] if order != sorted(order) else matrix.matrix()

    def _item(self, row: Row, column: int) -> int:
        name = self.sheet.name(row, column)
        if (item := self.names.find(name)) is None:
            self.sheet.fail(row.number, column, self.names.unknown(name))
        return item

    def _two_items(self, row: Row, one: int, other: int) -> tuple[int, int]:
        if one != other:
            return self._item(row, one), self._item(row, other)
        if (found := self.names.find_two(text := self.sheet.name(row, one))) is None:
            self.sheet.fail(row.number, one, f"found {quoted(text)}; expected two items' names.")
        return found

    def _is_aside(self, row: Row, column: int) -> bool:
        """A row of totals or units, a comment or a labelled value, where a name was expected."""
        name = self.sheet.name(row, column)
        if self.names.find(name) is not None or self.names.find_two(name):
            return False
        filled = row.filled()
        first = row.text(filled[0]) if filled else "#"
        total = TOTAL.fullmatch(words(first))
        lone = len(filled) < 2 and (
            first[0] == "#" or not (row.text(column) or re.search(r"\d", first))
        )
        aside = (self.names.find(first) is None and (total or lone)) or Facts.is_fact(row)
        if aside and not total:
            self.facts.read_rows(self.sheet, [row])
        if aside:
            self.sheet.mark(NOT_USED, [row.number], range(len(row.cells)))
        return bool(aside)

    def listed(self, rows: Iterator[Row], columns: Columns, header: Row) -> sparse.csr_array:
        one, other, profit = columns
        start = list(islice(rows, HEAD_ROWS))
        counted = start and start[0].text(one).isdecimal() and start[0].text(other).isdecimal()
        ends = ({self.sheet.name(row, one), self.sheet.name(row, other)} for row in start)
        labels = {label for pair in ends if "" not in pair for label in pair}
        labels = {label for label in labels if label.isdecimal() == bool(counted)}
        ids = any(key.rank <= ID and not labels.isdisjoint(key.names) for key in self.keys)
        held = not start or one == other or self._choose_key(labels, start[0])
        if counted and not held and (not ids or self.unused.choices.key == NONE):
            self._count_items(start[0], columns)
        for column in set(header.filled(50)) - set(columns):
            head, cells = header.text(column), [row.text(column) for row in start]
            why = self.unused.why_beside_pairs(head, cells)
            problem = f"the column {quoted(head)} is not used."
            self.unused.add(self.sheet.sentence(header.number, column, problem), why)
        width, last = len(header.cells) or 3, max(one, other, profit or 0)
        firsts, seconds, lines = array("i"), array("i"), array("i")
        values: list[Number] = []
        most = self.size**2 if profit is not None else most_edges(self.size)
        items: dict[str, int] = {}
        amounts: dict[str, Number] = {}
        for row in chain(start, rows):
            cells = row.cells
            if len(cells) > last and cells[one] in items and cells[other] in items:
                found = items[cells[one]], items[cells[other]]
            elif self._is_aside(row, one):
                continue
            else:
                found = self._two_items(row, one, other)
                if len(cells) <= last and self.sheet.delimiter:
                    self._ragged(row, width)
                cells = cells + [""] * (last + 1 - len(cells))
                if one != other:
                    items[cells[one]], items[cells[other]] = found
            if len(cells) > width and self.sheet.delimiter and any(map(str.strip, cells[width:])):
                self._ragged(row, width)
            if profit is None:
                value: Number | None = 1
            elif (value := amounts.get(cells[profit])) is None:
                blank = row.text(profit) in BLANKS
                value = 0 if blank else self.numbers.value(self.sheet, row, profit, "the profit")
                if len(amounts) < 100_000:
                    amounts[cells[profit]] = value
            firsts.append(found[0])
            seconds.append(found[1])
            lines.append(row.number)
            values.append(value or 0)
            if len(values) > most:  # so a pair has come again
                if profit is None:
                    self.sheet.fail(
                        row.number, None, "these are far more edges than the nodes can have."
                    )
                break

        first, second = np.array(firsts, np.int32), np.array(seconds, np.int32)
        if lines:
            self._mark(
                header,
                {*lines} if len(lines) < 10_000 else range(lines[0], lines[-1] + 1),
                {one, other},
                {profit or one},
            )
        numbers = np.array(values, None if values else np.int16)
        matrix = sparse.csr_array((numbers, (first, second)), shape=(self.size,) * 2)
        if profit is None:  # an edge counts once, however often it is listed
            return matrix
        repeat = first_repeat(first, second, self.size)
        if repeat is None and (matrix != matrix.T).nnz:  # a symmetric list is a matrix, unrolled
            repeat = first_repeat(np.minimum(first, second), np.maximum(first, second), self.size)
        if repeat is not None:
            who = " and ".join(quoted(self.names.names[end[repeat[1]]]) for end in (first, second))
            earlier = self.sheet.place(lines[repeat[0]])
            problem = f"{who} are also paired in {earlier}; expected each pair once."
            self.sheet.fail(lines[repeat[1]], None, problem)
        return matrix

    def matrix(self, header: Row, rows: Iterator[Row]) -> sparse.csr_array:
        filled = header.filled()
        heads = (self.sheet.name(header, column) for column in filled)
        self._choose_key({head for head in heads if self.names.find(head) is not None}, header)
        named = self.names.heading(self.sheet, header, filled)
        side = filled[0] - (filled[0] in named)
        for column in filled[1:]:
            if column not in named and not TOTAL.fullmatch(words(name := header.text(column))):
                self.sheet.fail(header.number, column, self.names.unknown(name))
        own = {item: column for column, item in named.items()}
        columns, items = np.array(list(own.values())), np.array(list(own))

        order: dict[int, int] = {}
        matrix, numbers = MatrixRows(), set()
        for row in rows:
            if self._is_aside(row, side):
                continue
            if (item := self._item(row, side)) in order:
                self.sheet.fail(row.number, side, f"{quoted(row.text(side))} heads two rows.")
            short = len(row.cells) <= columns[-1] and not ends_at(row, own.get(item))
            if self.sheet.delimiter and (short or "".join(row.cells[len(header.cells) :]).strip()):
                self._ragged(row, len(header.cells))
            order[item] = len(order)
            numbers.add(row.number)
            values = self.numbers.values(self.sheet, row, columns, own.get(item, -1))
            matrix.add(scattered(values, items, self.size))
        self.sheet.mark("key", [header.number], set(named))
        self._mark(header, numbers, {side}, set(named))
        if missing := [item for item in own if item not in order]:
            name = quoted(self.names.names[missing[0]])
            self.sheet.fail(header.number, own[missing[0]], f"{name} has a column but no row.")
        for item in range(self.size):
            if item not in order:
                order[item] = len(order)
                matrix.add(np.zeros(0, np.int16))
        return matrix.matrix()[[order[item] for item in range(self.size)]]

    def _mark(self, header: Row, rows: Collection[int], ends: set[int], values: set[int]) -> None:
        self.sheet.mark("key", rows, ends)
        self.sheet.mark("pair", rows, values)
        self.sheet.mark("heading", [header.number], ends | values)

    def _ragged(self, row: Row, width: int) -> None:
        self.sheet.fail(row.number, None, f"found {len(row.cells)} cells; expected {width}.")
