"""Pairs within the table of items: in rows that weigh nothing, or in a column of partners."""

from collections.abc import Iterator

from nqea.files.tables.beside import Beside
from nqea.files.tables.headers import JOINT, words
from nqea.files.tables.keys import Key
from nqea.files.tables.numbers import BLANKS, is_number
from nqea.files.tables.pairs import PairReader, Pairs
from nqea.files.tables.sheet import Row
from nqea.files.tables.unused import Unused
from nqea.files.tables.vocabulary import about_pairs, is_gain

PARTNERS = "in a column of partners"


def pairs_in_rows(beside: Beside, reader: PairReader) -> Iterator[Pairs]:
    """Any other word in such a row says what kind of pair it is."""
    table, kept = beside.table, []
    for row, ends in table.pair_rows:
        kinds = [row.text(c) for c in row.filled() if c not in ends and not is_number(row.text(c))]
        if why := reader.unused.why_pairs("", kinds):
            problem = table.sheet.sentence(row.number, ends[0], "this pair is not used.")
            reader.unused.add(problem, why)
        else:
            kept.append((row, ends))
    for ends in {ends for _, ends in kept}:
        rows = (row for row, own in kept if own == ends)
        matrix = reader.listed(rows, (*ends, table.columns["profit"]), _blank(beside))
        yield Pairs(matrix, reader.names, "in rows among the items")


def pairs_by_partner(beside: Beside, reader: PairReader) -> Iterator[Pairs]:
    """A column such as "Goes with", of other items' names, and after it one such as "Bonus"."""
    table, contents = beside.table, beside.contents

    def naming(column: int) -> Key | None:
        cells = [
            (at, cell) for at, cell in enumerate(contents.get(column, ())) if cell not in BLANKS
        ]
        keys = (key for key in beside.keys if cells and key.column != column)
        return next(
            (key for key in keys if all(key.find(cell) is not None for _, cell in cells)), None
        )

    for column in list(contents):
        title, head = table.header.text(column), table.header.text(column + 1)
        amounts, key = contents.get(column + 1, []), naming(column)
        if not (key and is_gain(head) and Unused.is_numeric(amounts)) or naming(column - 1):
            continue
        partners = {
            at: key.find(cell) for at, cell in enumerate(contents[column]) if cell not in BLANKS
        }
        given = {at for at, cell in enumerate(amounts) if cell not in (*BLANKS, "0")}
        fits = given == partners.keys() and all(at != other for at, other in partners.items())
        fits &= (
            bool(JOINT.search(f" {words(title)} ")) or "partner" in words(title) or is_gain(title)
        )
        if fits and not reader.unused.why_pairs(head, [title] * (not about_pairs(title))):
            rows = (row for at, row in enumerate(table.rows()) if at in partners)
            reader.keys = [key]
            matrix = reader.listed(rows, (key.column or 0, column, column + 1), _blank(beside))
            del contents[column], contents[column + 1]
            yield Pairs(matrix, key, PARTNERS)


def _blank(beside: Beside) -> Row:
    """The header without its words, as the items' other columns are looked at elsewhere."""
    return Row(beside.table.header.number, [""] * beside.table.width)
