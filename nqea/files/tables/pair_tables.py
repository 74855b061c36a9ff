"""Find the tables of pairs among a sheet's rows, and read those that hold profits."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice, product

from nqea.files.formats.lines import quoted
from nqea.files.tables.facts import Facts
from nqea.files.tables.headers import edge_columns, is_pair_end, pair_columns, words
from nqea.files.tables.keys import Key
from nqea.files.tables.measures import in_other_money
from nqea.files.tables.numbers import is_number
from nqea.files.tables.pairs import Columns, PairReader, Pairs
from nqea.files.tables.sheet import HEAD_ROWS, Row
from nqea.files.tables.vocabulary import is_gain, is_result


class PairTables(PairReader):
    def tables(self, rows: Iterator[Row], meant: bool) -> Iterator[Pairs]:
        """Numbers with no names are a table only where pairs are ``meant`` to be."""
        self._rest = rows
        others: list[Row] = []
        while len(others) < HEAD_ROWS and (ahead := list(islice(self._rest, 4))):
            row, below = ahead[0], [*ahead, Row(0, [])][1]
            self.names = max(self.keys, key=lambda key: self._hits(key, row, below))
            first = self.size > 3 and all(len(each.filled(2)) == 1 for each in others)
            header, columns = self._start(ahead, below, meant, first)
            self._rest = chain(ahead[header is None or header is row :], self._rest)
            if header is None:
                others.append(row)
                continue
            side = columns[0] if columns else (below if header is row else row).filled(1)[0]
            body = self._body(side)
            both = header.text(side) if columns and side == columns[1] else None
            if not self._holds_profits(header, columns[2] if columns else side, both, others):
                deque(body, 0)
                continue
            if columns:
                matrix = self.listed(body, columns, header)
            else:
                matrix = self.matrix(row, body) if header is row else self.block(row.filled(), body)
            ours = header.cells == ["item 1", "item 2", "profit"]
            yield Pairs(
                matrix, self.names, f"in the table at {self.sheet.place(row.number or 1)}", ours
            )
        self.facts.read_rows(self.sheet, others, suspect=meant)

    def _start(
        self, ahead: list[Row], below: Row, meant: bool, first: bool
    ) -> tuple[Row | None, Columns | None]:
        """The header of a table that starts here, blank if it has none; and a list's columns.

        ``first`` says that only titles stand above it.
        """
        row, filled = ahead[0], ahead[0].filled()
        blank = Row(row.number, [""] * len(row.cells))
        known, numeric = self._known(row), [c for c in filled if is_number(row.cells[c])]
        named = set(known) - set(numeric)
        if (meant or first) and (counted := self._counting(row, below)):
            self.names = counted
            return row, None
        if (
            (meant or first)
            and len(numeric) == len(filled) == self.size > 1
            and not self._is_list(ahead)
        ):
            return blank, None
        if len(filled) == 2 and (columns := self._in_one_cell(row, blank)):
            return blank, columns
        if (
            not (numeric or known)
            and len(filled) > 1
            and (columns := self._in_one_cell(below, row))
        ):
            return row, columns
        two_first = len(filled) == 3 and known == filled[:2]
        wide = len(known) >= max(2, len(filled) / 2) and known[0] > 0 and not two_first
        if wide and (meant or named) and any(column < known[0] for column in self._known(below)):
            return row, None
        triple = len(filled) == 3 and filled[2] in numeric
        if triple and (
            len(named) > 1 or (meant and (len(numeric) == 3 or (known and len(numeric) == 1)))
        ):
            return blank, (filled[0], filled[1], filled[2])
        columns = None if numeric else self._list_columns(row, below, meant)
        return (row, columns) if columns and (len(filled) == 3 or not known) else (None, None)

    def _in_one_cell(self, row: Row, header: Row) -> Columns | None:
        """Such as "B + C", beside the pair's number."""
        filled = row.filled(10)
        numbers = [column for column in filled if is_number(row.cells[column])]
        for key, at in product(self.keys, filled if numbers else ()):
            if at not in numbers and key.find_two(row.text(at)):
                self.names = key
                return at, at, min(numbers, key=lambda c: (not is_gain(header.text(c)), c < at))
        return None

    def _list_columns(self, header: Row, below: Row, meant: bool) -> Columns | None:
        """By the two names and the number under a header in any words, or else by its words."""
        columns, heads = pair_columns(header), list(map(header.text, header.filled(50)))
        ends = [c for c in self._known(below) if not is_number(below.cells[c])]
        values = [c for c in below.filled(10) if is_number(below.cells[c]) and header.text(c)]
        if len(ends) > 1 and values:
            value = next((c for c in values if c > ends[1]), values[-1])
            return ends[0], ends[1], columns[2] if columns and columns[2] in values else value
        if not columns or (len(ends) > 1 and not is_gain(header.text(columns[2]))):
            return None
        by_number = below.text(columns[0]).isdecimal() or "item" in words(heads[0])
        return columns if meant or (by_number and sum(map(is_pair_end, heads)) == 2) else None

    def _holds_profits(
        self, header: Row, column: int | None, both: str | None, others: list[Row]
    ) -> bool:
        """By the word over its numbers or in its corner, its titles, and its sheet's name.

        ``both`` heads cells that hold two items each, as a list of selections does too.
        """
        bundles, both = both is not None, both or ""
        head, sheet = both if is_result(both) else header.text(column), self.sheet
        if self.names.find(head) is not None or (words(head) == "weight" and edge_columns(header)):
            head = ""
        titles = [
            row for row in others[:-3:-1] if len(row.filled(2)) == 1 and not Facts.is_fact(row)
        ]
        labels = [row.text(row.filled(1)[0]) for row in titles]
        tab = [sheet.tab] * (sheet is not self.facts.sheet)
        if why := self.unused.why_pairs(head, [both, *labels, *tab], sheet.file or "", bundles):
            self.unused.add(sheet.sentence(header.number, column, "these pairs are not used."), why)
            return False
        for row in titles:
            sheet.mark(
                "heading", [row.number] * (not re.search(r"\d", str(row.cells))), row.filled()
            )
        others[:] = [row for row in others if row not in titles or re.search(r"\d", str(row.cells))]
        own = self.unused.heads.get("profit", "")
        for label in (label for label in (head, *labels) if in_other_money(label, own)):
            problem = f"the pairs are in {quoted(label)}, but the items in {quoted(own)}."
            sheet.fail(header.number, column, f"{problem} Write both in one unit.")
        return True

    def _known(self, row: Row) -> list[int]:
        return [c for c in row.filled() if self.names.find(self.sheet.name(row, c)) is not None]

    def _hits(self, names: Key, *rows: Row) -> int:
        cells = (self.sheet.name(row, column) for row in rows for column in row.filled(10))
        return sum(names.find(cell) is not None for cell in cells)

    def _counting(self, row: Row, below: Row) -> Key | None:
        """The items' numbers, if this row heads a matrix by them."""
        side = next(iter(below.filled(1)), 0)
        over = [row.text(column) for column in row.filled() if column > side]
        ranges = ({str(first + at) for at in range(self.size)} for first in (0, 1))
        counts = len(over) == self.size and {*over} in (
            *ranges,
            *({*key.names} for key in self.keys),
        )
        labelled = below.text(side) in over and not is_number(row.text(side))
        numbers = counts and labelled and all(map(str.isdecimal, over))
        return Key(sorted(over, key=lambda text: (len(text), text))) if numbers else None

    def _is_list(self, rows: list[Row]) -> bool:
        """Rows of three numbers may be pairs as well as the matrix of three items."""
        ends = [set(map(row.text, row.filled(2))) for row in rows]
        fit = self.size == 3 and all(len(pair) == 2 and pair <= set("0123") for pair in ends)
        if fit and len(rows) == 3:
            advice = "Head a list 'i, j, profit', or a matrix by the items' names."
            self.sheet.fail(rows[0].number, None, f"these may be pairs or a matrix. {advice}")
        return fit

    def _body(self, side: int) -> Iterator[Row]:
        """A table ends at a gap, unless an item's name or number stands after it."""
        previous = 0
        for row in (rows := self._rest):
            if previous and row.number > previous + 1:
                text = self.sheet.name(row, side)
                if self.names.find(text) is None and not (
                    is_number(text) or self.names.find_two(text)
                ):
                    self._rest = chain([row], rows)
                    return
            previous = row.number
            yield row
