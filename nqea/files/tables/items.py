"""The table of items: its rows, their names, and what its other columns are."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NoReturn

from nqea.files.formats.choices import NONE, Choices, spelled_rows
from nqea.files.formats.draft import ChoiceError
from nqea.files.formats.lines import quoted
from nqea.files.tables.facts import Facts
from nqea.files.tables.headers import JOINT, MEASURE, Names, label_of, loose, pair_columns, words
from nqea.files.tables.layout import Layout
from nqea.files.tables.measures import currency_in, number_in, same_unit, unit_in, without_unit
from nqea.files.tables.numbers import BLANKS, Numbers, is_number
from nqea.files.tables.sheet import HEAD_ROWS, JOIN, MOST_COLUMNS, Row
from nqea.files.tables.totals import doubtful_rows, ends_in_totals
from nqea.files.tables.vocabulary import is_limit, is_maximum
from nqea.instances.limits import MAX_ITEMS, check_size

_UNIT = re.compile(r"|units?|text|\(.*\)|\[.*\]|[-:=]+", re.IGNORECASE)


class ItemTable:
    """The rows under a header, up to the end of the sheet or the start of another table."""

    def __init__(self, layout: Layout, numbers: Numbers, facts: Facts, choices: Choices) -> None:
        sheet, header, columns = layout
        self.sheet, self.header, self.columns = sheet, header, dict(columns)
        self.choices = choices
        self.unit = unit_in(header.text(self.columns.get("weight")))  # of the weights
        self.currency = ""  # the sign beside them
        self.left_out: dict[int, str] = {}  # the names in rows that the user did not choose
        self.joined: dict[int, str] = {}  # by row, the items that are named after several others
        self.notes: list[str] = []
        self.below: Iterator[Row] = iter(())  # the rows after the last item
        self.width = len(header.cells)
        # A row is kept as one string: a large matrix's cells would take ten times the memory.
        self._packed: list[tuple[int, str]] = []
        self._seen: set[str] = set()
        self._numbers = numbers
        self._collect(facts)
        if not self._packed:
            where = f"in rows {choices.rows}" if choices.spans else "under this header"
            sheet.fail(header.number, None, f"there are no items {where}.")
        self.pair_rows = self._take_pair_rows()  # each with the columns of its two items
        if "weight" in self.columns:
            self._read_units(self.columns["weight"])
        if not choices.spans:
            self._check_first_row()
            self._drop_totals()
        self.size = len(self._packed)
        check_size(self.size)
        self.numbers = {number for number, _ in self._packed}  # of the items' rows
        self.names = self._read_names()

    def rows(self, last_column: int | None = None) -> Iterator[Row]:
        """The items' rows; with ``last_column``, the cells after it are left unsplit."""
        most = -1 if last_column is None else last_column + 1
        return (Row(number, text.split(JOIN, most)) for number, text in self._packed)

    def texts(self, column: int) -> list[str]:
        return [row.text(column) for row in self.rows(column)]

    def mark(self, role: str, columns: Collection[int]) -> None:
        self.sheet.mark(role, self.numbers, columns)
        self.sheet.mark("heading", [self.header.number], columns)

    def ragged(self, row: Row) -> NoReturn:
        found, expected = len(row.cells), len(self.header.cells)
        problem = f"found {found} cells; expected {expected}, as in the header."
        if found > expected and (mark := {",": "comma", " ": "space"}.get(self.sheet.delimiter)):
            problem += f" A name or number with a {mark} in it needs quotes."
        self.sheet.fail(row.number, None, problem)

    def _collect(self, facts: Facts) -> None:
        most = max(self.columns.values(), default=0) + 1
        rows = (row for row in self.sheet.rows(most) if row.number > self.header.number)
        weight, profit = self.columns.get("weight"), self.columns.get("profit")
        remarks: list[Row] = []  # rows that are no items, unless an item follows them
        aside: list[Row] = []
        previous, spans, after_a_fact = self.header.number, self.choices.spans, False
        for row in rows:
            apart = row.number > previous + 1 or bool(remarks) or after_a_fact
            after_a_fact = False
            previous = row.number
            if len(self._packed) + len(remarks) > MAX_ITEMS + HEAD_ROWS:
                self.sheet.fail(row.number, None, f"this is over the limit of {MAX_ITEMS:,} items.")
            chosen = not spans or any(row.number in span for span in spans)
            whole = is_number(row.text(weight)) and is_number(row.text(profit))
            if apart and not (spans and chosen) and self._starts_a_block(row):
                remarks.append(row)
                break
            if apart and self._packed and whole and not spans and label_of(row.text(0)):
                remarks.append(row.split())  # "Budget,24,500"
                continue
            if not (chosen and whole):
                row = row.split()
                filled = row.filled()
                comment = len(filled) == 1 and row.text(filled[0]).startswith("#")
                if comment or self._is_fact(row, filled, chosen):
                    aside += [row][: len(aside) < HEAD_ROWS or not comment]
                    after_a_fact = not comment
                    continue
                if self._packed and row.cells == self.header.cells:
                    if not spans:
                        problem = "the header is here again. Give the rows that are items."
                        raise ChoiceError(self.sheet.sentence(row.number, None, problem), "rows")
                    continue
                if (
                    self._packed
                    and (apart or not self._is_weightless(row))
                    and self._starts_a_table(row, filled)
                ):
                    remarks.append(row)
                    break
                if not self._packed and self._is_units(row):
                    self.unit = self.unit or row.text(weight).strip("-:=")
                    continue
                if not chosen:
                    if len(self.left_out) < MAX_ITEMS:
                        self.left_out[row.number] = loose(row.text(self.columns.get("name", 0)))
                        aside += [] if whole else [row]
                    continue
                if self._packed and self._is_remark(row, filled, apart):
                    remarks.append(row)
                    continue
            if self.sheet.delimiter in (" ", "  ") and len(row.cells) != len(self.header.cells):
                self.ragged(row)  # spaces cannot show which cell is missing
            # Text between items is no footnote, but an item that lacks its numbers.
            for item in (*remarks, row):
                self._packed.append((item.number, text := JOIN.join(item.cells)))
                self._seen.add(loose(item.text(self.columns.get("name", 0))))
                self.width = max(self.width, min(text.count(JOIN) + 1, MOST_COLUMNS))
            remarks = []
        end = remarks[0].number if remarks else previous + 1
        facts.read_rows(self.sheet, [row for row in aside if row.number < end])
        if upright := self.sheet.upright:
            facts.read_rows(self.sheet, remarks[:HEAD_ROWS], suspect=True)
            self.below = (row for row in upright.rows() if row.number > self.sheet.turned_rows)
        elif remarks:
            self.below = (row for row in self.sheet.rows() if row.number >= end)

    def _is_weightless(self, row: Row) -> bool:
        weight, profit = self.columns.get("weight"), self.columns.get("profit")
        free = row.text(weight) in BLANKS or number_in(row.text(weight)) == 0
        return weight is not None and free and is_number(row.text(profit))

    def _take_pair_rows(self) -> list[tuple[Row, tuple[int, int]]]:
        """Take out the rows that name two other items, in one cell or two, and weigh nothing."""
        last = max(self.columns.values(), default=0) + 10
        rows = [Row(number, cells[: last + 1]) for number, cells in self.rows(last)]
        texts = [column for column in rows[0].filled(5) if not is_number(rows[0].text(column))]
        varied = max(texts, key=lambda column: len({row.text(column) for row in rows}), default=0)
        at = self.columns.get("name", varied)
        counts = Counter(row.text(at) for row in rows)
        names, found = Names(counts.keys() - {""}), []
        for row in () if self._is_as_we_write_it() else rows:
            name, weightless = row.text(at), self._is_weightless(row)
            if weightless and counts[name] > 1:
                others = (
                    c for c in row.filled(10) if row.text(c) != name and not is_number(row.text(c))
                )
                ends = [(at, column) for column in others if row.text(column) in counts]
                found += [(row, each) for each in ends[:1]]
            elif weightless and names.find_two(name):
                found.append((row, (at, at)))
            elif len(parts := JOINT.split(name)) > 1 and "profit" in self.columns:
                whole = not parts[0].isdecimal() and {*map(str.strip, parts)} <= counts.keys()
                if whole or (weightless and all({*part.split()} & counts.keys() for part in parts)):
                    self.joined[row.number] = quoted(name)
        taken = {row.number for row, _ in found}
        self._packed = [each for each in self._packed if each[0] not in taken]
        return found

    def _is_fact(self, row: Row, filled: list[int], chosen: bool) -> bool:
        """ "Capacity | 12 | kg" is not an item, but "Budget | 12 | 30" may be."""
        numbers = sum(is_number(row.cells[column]) for column in filled[:4])
        return (not chosen or (numbers < 2 and len(filled) < 4)) and Facts.is_fact(row)

    def _is_remark(self, row: Row, filled: list[int], apart: bool) -> bool:
        """Text, or a labelled number. Beside a matrix of profits, an item needs only a weight."""
        if not filled or not (apart or is_limit(label := row.text(filled[0])) or is_maximum(label)):
            return False
        labelled = not all(is_number(row.cells[column]) for column in filled[:5])
        weighed = is_number(row.text(self.columns.get("weight")))
        return (labelled or len(filled) == 1) and (
            not weighed or (labelled and "profit" in self.columns)
        )

    def _starts_a_block(self, row: Row) -> bool:
        """Whether these are numbers alone, and no item's: they start a matrix or a list."""
        heads = row.split().cells[1:]
        if len(self._packed) > 2 and heads == [str(at + 1) for at in range(len(self._packed))]:
            return True  # a matrix's header, with any word in its corner
        if not self._packed or not is_number(row.text(0) or row.text(1)):
            return False
        row, last = row.split(), Row(0, self._packed[-1][1].split(JOIN))
        if not all(is_number(row.cells[column]) for column in row.filled(20)):
            return False
        wider = len(row.cells) > max(len(last.cells), len(self.header.cells))
        at = self.columns.get("name", 0)
        named = bool(row.text(at)) and not is_number(last.text(at) or "0")
        return len(row.filled(2)) > 1 and (wider or (named and not any(map(is_number, self._seen))))

    def _starts_a_table(self, row: Row, filled: list[int]) -> bool:
        texts = [row.text(column) for column in filled[:100] if not is_number(row.cells[column])]
        if len(texts) == len(filled) and pair_columns(row):
            return True
        return len({loose(text) for text in texts} & self._seen) > 1

    def _is_units(self, row: Row) -> bool:
        numeric = [row.text(self.columns.get(role)) for role in ("weight", "profit")]
        named = not _UNIT.fullmatch(row.text(self.columns.get("name")))
        return not named and not any(character.isdigit() for character in "".join(numeric))

    def _read_units(self, weight: int) -> None:
        """Take the unit from "12 kg", "$12" or a column of units. The weights must share it."""
        cells = self.texts(weight)
        split = list(map(without_unit, cells))
        units = [unit for _, unit in split]
        if all(units) and all(
            same_unit(unit, units[0]) or MEASURE.fullmatch(unit.casefold()) for unit in units
        ):
            for at, row in enumerate(self.rows(weight)):
                row.cells[weight] = split[at][0]
                self._packed[at] = row.number, JOIN.join(row.cells)
        elif words(self.header.text(weight + 1)) in ("", "unit", "units", "weight unit", "uom"):
            beside = self.texts(weight + 1)
            units = [text for text in beside if MEASURE.fullmatch(text.casefold())]
            units = beside if len(units) * 2 > len(beside) else []
        else:
            units = []
        self.unit = self._shared(units, weight) or self.unit
        self.currency = self._shared(list(map(currency_in, cells)), weight)

    def _shared(self, units: list[str], column: int) -> str:
        first = next(filter(None, units), "")
        for (number, _), unit in zip(self._packed, units, strict=False):
            if unit and not same_unit(unit, first):
                problem = f"this weight is in {quoted(unit)}, but an earlier one is in "
                self.sheet.fail(number, column, f"{problem}{quoted(first)}; expected one unit.")
        return first

    def _check_first_row(self) -> None:
        """With no header of its own, a first row that counts the others may be "n, capacity"."""
        headed = self.header.filled(1) and not (self.choices.roles and self.sheet.delimiter == " ")
        first, count = next(self.rows()), len(self._packed) - 1
        cells = list(map(first.text, first.filled(5)))
        if not headed and count > 1 and str(count) in cells and all(map(is_number, cells)):
            self.choices.found["rows"] = items = f"{self._packed[1][0]}-{self._packed[-1][0]}"
            problem = (
                f"{quoted(' '.join(cells))} may be the number of items and the capacity. Give the "
                f"rows that are items: {items} without it, or {first.number}- with it."
            )
            raise ChoiceError(self.sheet.sentence(first.number, None, problem), "rows")

    def _drop_totals(self) -> None:
        """Leave out a sure row of totals, and ask about any row that may be one."""
        last = max(self.columns.values(), default=0) + 5
        rows = [Row(number, cells[: last + 1]) for number, cells in self.rows(last)]
        while ends_in_totals(rows, self.columns, self._numbers.mark):
            self._packed.pop()
            self._note(rows.pop().number, "the row of totals is not an item.")
        doubtful = doubtful_rows(rows, self.header, self.columns, self._numbers.mark)
        doubtful |= self.joined
        if doubtful and self._is_as_we_write_it():
            number, label = doubtful.popitem()
            self._note(number, f"{label} is read as an item.")
        elif doubtful:
            number, label = next(iter(doubtful.items()))
            filled = (row.number for row in rows if row.filled(2)[1:])  # a section's title is not
            items = spelled_rows(at for at in filled if at not in doubtful)
            self.choices.found["rows"] = items
            problem = (
                f"{label} may sum up other rows. Give the rows that are items: "
                f"{items or 'none'} without it, or {rows[0].number}-{rows[-1].number} with it."
            )
            raise ChoiceError(self.sheet.sentence(number, None, problem), "rows")

    def _is_as_we_write_it(self) -> bool:
        """There an item may have any name. It heads a column too, or the pairs have a sheet."""
        own, others = self.header.cells[:3], self.header.cells[3:]
        whole = others == self.texts(0) if others else self.sheet.tab == "Items"
        return own == ["name", "weight", "profit"] and whole

    def _read_names(self) -> Names | None:
        if "name" not in self.columns:
            if (
                self.choices.roles.get("name") == NONE
                or (guess := self._unlabelled_names()) is None
            ):
                return None
            self.columns["name"] = guess
            if preview := self.choices.preview:
                preview.chosen["name"] = list(preview.columns)[guess]
        column = self.columns["name"]
        seen: dict[str, int] = {}
        for row in self.rows(column):
            if not (name := self.sheet.name(row, column)):
                self.sheet.fail(row.number, column, "the cell is empty; expected an item's name.")
            if name in seen:
                earlier = self.sheet.place(seen[name], column)
                problem = f"{quoted(name)} is also in {earlier}; expected each name once."
                self.sheet.fail(row.number, column, problem)
            seen[name] = row.number
        return Names(seen)

    def _unlabelled_names(self) -> int | None:
        """The first column that is all different texts, or row numbers under a blank corner."""
        for column in range(min(self.width, 5)):
            if column in self.columns.values():
                continue
            texts = self.texts(column)
            if len(set(texts) - BLANKS) == self.size:
                corner = column == 0 and not self.header.text(0) and any(self.header.cells)
                if corner or not any(map(is_number, texts)):
                    return column
        return None

    def _note(self, row: int, text: str) -> None:
        self.notes.append(self.sheet.sentence(row, None, text))
