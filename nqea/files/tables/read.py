"""Put an instance together from the sheets of one or two files."""

from functools import partial
from itertools import islice, takewhile

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.errors import InstanceError
from nqea.files.formats.choices import KEY, NONE, Choices, spelled_rows
from nqea.files.formats.draft import ChoiceError, InstanceDraft, unit_weights
from nqea.files.formats.lines import quoted
from nqea.files.formats.matrix import pair_example
from nqea.files.reading import ROLES
from nqea.files.tables.beside import Beside, hand_over
from nqea.files.tables.display import check_display
from nqea.files.tables.edges import edges_start, read_edges
from nqea.files.tables.facts import Facts
from nqea.files.tables.headers import Names, item_columns, words
from nqea.files.tables.items import ItemTable
from nqea.files.tables.keys import Key
from nqea.files.tables.layout import Layout, find_layout, without_pairs_beside
from nqea.files.tables.loose_cells import read_around
from nqea.files.tables.numbers import BLANKS, Numbers, OtherMarkError
from nqea.files.tables.pair_rows import PARTNERS, pairs_by_partner, pairs_in_rows
from nqea.files.tables.pair_tables import PairTables
from nqea.files.tables.pairs import PairReader, Pairs
from nqea.files.tables.sheet import HEAD_ROWS, Sheet, column_letters
from nqea.files.tables.vocabulary import about_pairs, ties_items
from nqea.instances.units import NOISE

_NO_PAIRS = (
    "It has neither a list of pairs under the header 'item 1, item 2, profit', nor a matrix."
)


def read_sheets(sheets: list[Sheet], choices: Choices) -> InstanceDraft:
    tabs = [sheet for sheet in sheets if sheet.tab]
    part = choices.part_among([sheet.tab for sheet in tabs]) if tabs else None
    surely, sheet = choices.format == "edges", sheets[0] if sheets else None
    alone = len(sheets) == 1 and (surely or not (choices.roles or choices.spans or choices.format))
    if sheet and (alone or surely) and (start := edges_start(sheet, surely)):
        read = partial(read_edges, sheet, start)
        choices.found["format"], choices.reading.foreign = "edges", False
    else:
        among = sheets if part is None else [tabs[part]]
        for each in among:
            each.may_turn = choices.turned is not False
        turned = list(filter(None, (each.turned() for each in among if choices.turned)))
        layout = find_layout(turned or among, choices)
        choices.found["turned"] = bool(layout.sheet.upright)
        sheet, read = layout.sheet, partial(_read, sheets, layout)
    if tabs:
        choices.found["part"] = sheet.tab
    if choices.decimal:
        return read(Numbers(choices.decimal, given=True), choices)
    usual = Numbers("comma" if sheet.delimiter == ";" else "point", given=False)
    try:
        return read(usual, choices)
    except OtherMarkError:
        if usual.settled:
            raise
        return read(Numbers(usual.other, given=False), choices)


def _read(sheets: list[Sheet], layout: Layout, numbers: Numbers, choices: Choices) -> InstanceDraft:
    whole = layout.sheet
    layout, side = without_pairs_beside(layout, choices)
    sheet, header, columns = layout
    sheets = [sheet if each is whole else each for each in sheets]
    facts = Facts(numbers, sheet)
    above = [r for r in takewhile(lambda r: r.number <= header.number, sheet.rows()) if r != header]
    facts.read_rows(sheet, above)
    table = ItemTable(layout, numbers, facts, choices)
    for role, column in table.columns.items():
        table.mark(role, [column])
    weights = None
    if (at := columns.get("weight")) is not None:
        weights = [numbers.value(sheet, row, at, "the weight") for row in table.rows(at)]

    beside = Beside(table, numbers, facts)
    unused, pairs = beside.unused, _the_pairs(beside, sheets, side, numbers, facts)
    key = _take_key(beside, pairs)
    matrix = unused.pairs = pairs.matrix if pairs else unused.pairs
    hand_over(beside)
    if not pairs and "profit" not in columns and not choices.items_only:
        problem = "no column is headed 'profit'. If another holds the profits, give the columns."
        problem = sheet.sentence(header.number, None, problem)
        problem += next((f" {each.sentence} {each.why}" for each in unused.found if each.why), "")
        unknown = "pairs_are_profits" if "pairs_are_profits" in choices.found else None
        raise ChoiceError(problem, "columns", unknown)
    place = sheet.sentence(header.number, None, "").removesuffix(": ")
    if not choices.items_only:
        unused.check_roles([limit.label for limit in facts.limits], matrix.diagonal().any(), place)
    if pair_example(matrix) is None:
        choices.found["pairs"] = None
    profits = _with_own_profits(matrix, _own_profits(table, matrix.diagonal(), numbers))

    draft = InstanceDraft(profits, np.array(weights), []) if weights else unit_weights(profits, [])
    draft.name, draft.best_known = facts.name, facts.best_known
    names = None if choices.roles.get("name") == NONE else table.names or key
    if names and names.names and names.names != [str(item) for item in range(table.size)]:
        draft.item_names = names.names
    draft.notes += _record(table, pairs, names if draft.item_names else None)
    if doubts := numbers.notes():
        choices.found["decimal"] = None
    draft.notes += [*table.notes, *doubts, *check_display(choices)]
    if pairs and pairs.place == PARTNERS:  # where each of two names the other
        draft.symmetric = "once"
    if table.left_out:
        unused.add(f"Rows {spelled_rows(table.left_out)[:100]} are not read as items.")
    read_around(draft, facts, unused, table.unit, table.currency)
    return draft


def _the_pairs(
    beside: Beside, sheets: list[Sheet], side: Sheet | None, numbers: Numbers, facts: Facts
) -> Pairs | None:
    """From the one place that has them: among the items, around them, or on another sheet."""
    table, sources = beside.table, beside.pairs.copy()
    if table.choices.items_only:
        for sheet in sheets:
            own = sheet in (table.sheet, facts.sheet)
            rows = islice(table.below, HEAD_ROWS) if own else sheet.head
            facts.read_rows(sheet, list(filter(Facts.is_fact, rows)))
        return None
    for find in (pairs_in_rows, pairs_by_partner):
        sources += find(beside, PairReader(table.sheet, beside.keys, numbers, facts, beside.unused))
    if not table.sheet.upright:
        above = (row for row in table.sheet.head if row.number < table.header.number)
        sources += PairTables(table.sheet, beside.keys, numbers, facts, beside.unused).tables(
            above, False
        )
    if side:
        facts.sheets.add(side)
        reader = PairTables(side, beside.keys, numbers, facts, beside.unused)
        lists = reader.tables(side.rows(), meant=True)
        sources += [
            each._replace(place="in the list beside the items", ours=False) for each in lists
        ]
    for sheet in sheets:
        sources += _pair_tables(
            PairTables(sheet, beside.keys, numbers, facts, beside.unused), table
        )
    filled = [each for each in sources if pair_example(each.matrix)] or sources[:1]
    if len(filled) > 1:
        raise InstanceError(
            f"There are pair profits both {filled[0].place} and {filled[1].place}; expected one."
        )
    return filled[0] if filled else None


def _take_key(beside: Beside, pairs: Pairs | None) -> Key | None:
    """The labels that the pairs go by, or else any that stand in for the items' names."""
    table, key = beside.table, pairs.key if pairs else None
    if key and key.column is not None:
        beside.contents.pop(key.column, None)
        if preview := table.choices.preview:
            preview.chosen[KEY] = f"column {column_letters(key.column)}"
    if not (key or table.names or table.choices.roles.get("name") == NONE):
        key = beside.unused.stand_in(beside.keys)
    if key and key.column is not None:
        table.mark(KEY, [key.column])
    return key


def _record(table: ItemTable, pairs: Pairs | None, names: Names | None) -> list[str]:
    """Fill in the reading. Returns notes, for the commands that do not print it."""
    sheet, header, reading = table.sheet, table.header, table.choices.reading

    def called(column: int | None) -> str:
        if column is None:
            return ""
        return quoted(header.text(column)) if header.text(column) else column_letters(column)

    reading.foreign = header.cells[:3] != ["name", "weight", "profit"] or not (
        pairs.ours if pairs else len(header.cells) == 3
    )
    reading.rows = spelled_rows(sorted(table.numbers))
    reading.places["items"] = "one a column" if sheet.upright else f"in rows {reading.rows[:100]}"
    columns = table.columns | ({"name": names.column} if isinstance(names, Key) else {})
    reading.columns = {role: text for role in ROLES if (text := called(columns.get(role)))}
    if pairs:
        reading.note_pairs(pairs.place, called(pairs.key.column) if pairs.key else "")
    taken = ", and ".join(
        f"the {role} is read from column {text}"
        for role, text in reading.columns.items()
        if role != "name" and words(text) != role
    )
    notes = ["Each column was read as an item."] if sheet.upright else []
    return [*notes, f"T{taken[1:]}."] if taken else notes


def _pair_tables(reader: PairTables, table: ItemTable) -> list[Pairs]:
    """The tables of pair profits below the items or on another sheet."""
    sheet, said, found = reader.sheet, len(reader.unused.found), []
    if sheet in (table.sheet, table.sheet.upright):
        return list(reader.tables(table.below, True))
    meant = sheet.file is not None or about_pairs(sheet.tab) or ties_items(sheet.tab)
    if sheet.file or not any(len(item_columns(row) or ()) == 3 for row in sheet.head):
        found = list(reader.tables(sheet.rows(), meant))
    if found:
        reader.facts.sheets.add(sheet)
    elif sheet not in reader.facts.sheets and len(reader.unused.found) == said:
        why = _NO_PAIRS * (sheet.file is not None or about_pairs(sheet.tab))
        reader.unused.add(f"{sheet.title[0].upper()}{sheet.title[1:]} is not used.", why)
    return found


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
