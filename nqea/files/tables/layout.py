"""Where the table of items is, and which of its columns hold the names, weights and profits."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, count, islice, pairwise, permutations
from typing import NamedTuple

from nqea.errors import InstanceError
from nqea.files.formats.choices import NONE, Choices, Preview
from nqea.files.formats.draft import ChoiceError
from nqea.files.formats.lines import listed, quoted
from nqea.files.tables.facts import Facts
from nqea.files.tables.headers import (
    JOINT,
    hints_at,
    is_aside,
    is_pair_end,
    item_columns,
    limits_column,
    loose,
    pair_columns,
    roles_among,
)
from nqea.files.tables.measures import is_money
from nqea.files.tables.numbers import is_number
from nqea.files.tables.sheet import Row, Sheet, column_letters
from nqea.files.tables.unused import Unused
from nqea.files.tables.vocabulary import is_gain

_LETTERS = re.compile(r"(column )?([a-z]{1,3})", re.IGNORECASE)
_SHOWN_COLUMNS = 26
_NO_FORMAT = "This file fits none of the formats that NQEA Lab knows."


class Layout(NamedTuple):
    sheet: Sheet
    header: Row  # of empty cells where the table has none
    columns: dict[str, int]  # by role


def find_layout(sheets: list[Sheet], choices: Choices) -> Layout:
    """By the headers, and by the columns that were given. What they leave open is asked."""
    layout, weighs_one = _pointed(sheets, choices) or _by_headers(sheets, choices), False
    if layout is None and (layout := _labelled_matrix(sheets)):
        weighs_one = True
    layout = layout or _one_header(sheets) or _by_position(sheets, choices)
    columns = given_columns(layout, choices, choices.roles)
    kept = {r: c for r, c in layout.columns.items() if c not in columns.values()}
    roles = {r: c for r, c in (kept | columns).items() if choices.roles.get(r) != NONE}
    layout = layout._replace(columns=roles)
    if not (weighs_one or choices.roles or len(layout.header.cells) > _SHOWN_COLUMNS):
        roles |= _hinted(layout)
    choices.preview = _preview(layout, choices, weighs_one)
    if len(set(roles.values())) < len(roles):
        raise ChoiceError("The name, weight and profit need a column each.", "columns")
    if "weight" not in roles and not weighs_one and choices.roles.get("weight") != NONE:
        if not choices.roles and "price" in layout.header.text(roles.get("profit")).lower():
            del choices.preview.chosen["profit"]  # it may well be what is paid
        raise _no_weights(layout, choices)
    return layout


def without_pairs_beside(layout: Layout, choices: Choices) -> tuple[Layout, Sheet | None]:
    """Where an empty column parts the items from a list of pairs: the items, and that list."""
    sheet, header, columns = layout
    body = [row for row in sheet.head if row.number > header.number]
    if sheet.upright or not body or not 5 <= len(header.filled(_SHOWN_COLUMNS)) < _SHOWN_COLUMNS:
        return layout, None
    used = {column for row in (header, *body) for column in row.filled(2 * _SHOWN_COLUMNS)}
    for one in sorted(column for column in used if column - 1 not in used):
        block = range(one, next(column for column in count(one) if column not in used))
        if not 2 <= len(block) <= 4 or columns.get("weight", one) in block:
            continue
        names = {loose(row.text(column)) for row in body for column in used - {*block}} - {""}
        ends = [body[0].text(column) for column in block[:2]]
        parts, value = JOINT.split(ends[0]), block[-1] if len(block) < 3 else block[2]
        if len(parts) == 2 and loose(ends[0]) not in names:  # both in one cell
            ends, value = parts, block[1]
        alike = len({header.text(column)[:-1] for column in block[:2]}) == 1  # "Job 1", "Job 2"
        ids = alike and is_gain(header.text(value))
        named = all(loose(end) in names and (ids or not is_number(end)) for end in ends)
        headed = all(is_pair_end(header.text(column)) for column in block[:2])
        if (named or (headed and len(block) > 2)) and is_number(body[0].text(value)):
            items = find_layout([sheet.columns(block, keep=False)], choices)
            return items, replace(sheet.columns(block, keep=True), tab="")
    return layout, None


def _hinted(layout: Layout) -> dict[str, int]:
    """The columns; and for a role with none, the only one whose header hints at it."""
    sheet, header, columns = layout
    below = [row for row in sheet.head if row.number > header.number]
    names = {loose(row.text(column)) for row in below for column in row.filled(3)}
    numeric = [c for c in header.filled() if below and is_number(below[0].text(c))]
    labels = [row.text(row.filled(1)[0]) for row in sheet.head if _is_one_value(row)]
    found = dict(columns)
    if "weight" not in found and len(numeric) == 2:  # beside a benefit, a price is what is paid
        for paid, earned in permutations(numeric):
            cost, gain = header.text(paid), header.text(earned)
            if (
                is_money(cost)
                and hints_at(gain, "profit")
                and (is_gain(gain) or not is_money(gain))
            ):
                found |= {"weight": paid, "profit": earned}
    for role in ("weight", "profit"):
        free = [
            c for c in numeric if c not in found.values() and loose(header.text(c)) not in names
        ]
        hinted = [c for c in free if hints_at(header.text(c), role)]
        if role == "weight" and not hinted:  # in any language, the limit tells what it is on
            others = [c for c in free if not hints_at(header.text(c), "profit")]
            hinted = [c for c in others if any(limits_column(t, header.text(c)) for t in labels)]
        if role not in found and len(hinted) == 1:
            found[role] = hinted[0]
    return found


def _is_one_value(row: Row) -> bool:
    return len(filled := row.filled(3)) == 2 and is_number(row.text(filled[1]))


def has_items(sheets: list[Sheet]) -> bool:
    return any(item_columns(row) for sheet in sheets for row in sheet.head)


def _heads(sheets: list[Sheet], choices: Choices) -> Iterator[list[tuple[Sheet, Row]]]:
    """The rows that may be a header, the nearest above any given rows first; then the columns."""
    start = min((span.start for span in choices.spans), default=0)
    for group in (sheets, filter(None, (sheet.turned() for sheet in sheets))):
        rows = [
            (sheet, row) for sheet in group for row in sheet.head[: 2 if sheet.upright else None]
        ]
        yield [each for each in rows[::-1] if each[1].number < start] + rows


def _by_headers(sheets: list[Sheet], choices: Choices) -> Layout | None:
    """The first header that has a weight and a profit; or else one with a weight and a name."""
    for rows in _heads(sheets, choices):
        fallback = None
        for sheet, row in rows:
            if (columns := item_columns(row)) and (not sheet.upright or _has_numbers(sheet)):
                if "profit" in columns:
                    return Layout(sheet, row, columns)
                fallback = fallback or Layout(sheet, row, columns)
        if fallback:
            return fallback
    return None


def _has_numbers(sheet: Sheet) -> bool:
    return any(map(_numbers, sheet.head[1:4]))


def _pointed(sheets: list[Sheet], choices: Choices) -> Layout | None:
    """The row that has the headers that were given, if some were given and not just letters."""
    headers = {
        role: text
        for role, text in choices.roles.items()
        if not re.fullmatch(f"(column )?[A-Z]{{1,2}}|{NONE}", text)
    }

    def heads_a_column(sheet: Sheet, row: Row, role: str) -> bool:
        columns = _headed(row, headers[role])
        below = (each for each in sheet.rows() if each.number > row.number)
        return bool(columns) and (
            role == "name" or any(is_number(each.text(columns[0])) for each in islice(below, 3))
        )

    for rows in _heads(sheets, choices) if headers else ():
        for sheet, row in rows:
            if len(row.filled(2)) > 1 and all(heads_a_column(sheet, row, role) for role in headers):
                return Layout(sheet, row, roles_among(row.cells))
    return None


def _labelled_matrix(sheets: list[Sheet]) -> Layout | None:
    """A table with the same names along its top and down its side, and nothing else."""
    for sheet in sheets:
        head = sheet.head
        for at, (header, first) in enumerate(pairwise(head)):
            side = next(iter(first.filled(1)), 0)
            start = {loose(sheet.name(header, c)) for c in header.filled(100) if c > side}
            if loose(sheet.name(first, side)) in start and not is_number(header.text(side)):
                heads = {sheet.name(header, column) for column in header.filled() if column > side}
                names = {loose(head) for head in heads if not is_aside(head)}
                rows = islice(sheet.rows(side + 1), at + 1, at + 1 + len(names))
                others = [
                    row for each in sheets for row in each.head[: at if each is sheet else None]
                ]
                # Numbers elsewhere beside the same names may be the items' weights and profits.
                named = any(loose(row.text(c)) in names for row in others for c in row.filled(3))
                if named and any(_numbers(row) > 1 for row in others):
                    break
                if len(names) > 1 and {loose(sheet.name(row, side)) for row in rows} == names:
                    return Layout(sheet, header, {"name": side})
                break
    return None


def _one_header(sheets: list[Sheet]) -> Layout | None:
    """A weight or a profit over numbers, with no other header that is known."""
    for sheet in chain(sheets, filter(None, (sheet.turned() for sheet in sheets))):
        head = sheet.head
        for at, header in enumerate(head[:1] if sheet.upright else head):
            columns = roles_among(header.cells) if len(header.cells) > 1 else {}
            below = head[at + 1 : at + 4]
            column = columns.get("weight", columns.get("profit"))
            numeric = [is_number(row.text(column)) for row in below]
            if any(numeric) and (all(numeric) or not sheet.upright):
                return Layout(sheet, header, columns)
    return None


def _by_position(sheets: list[Sheet], choices: Choices) -> Layout:
    """The first row of numbers, under whatever looks like its header."""
    for least in (2, 1):
        for sheet in sheets:
            head = sheet.head
            for above, row in zip([None, *head], head, strict=False):
                numbers = _numbers(row)
                enough = len(row.filled(2)) > 1 and numbers >= least
                if enough and (numbers > 1 or not Facts.is_fact(row)):  # which reads every cell
                    if above and len(above.filled(2)) > 1 and _is_header(above, row):
                        return Layout(sheet, above, roles_among(above.cells))
                    width = max(len(each.cells) for each in head)
                    return Layout(sheet, Row(row.number - 1, [""] * width), {})
    if sum(is_number(row.text(0)) for sheet in sheets for row in sheet.head) > 1:
        raise InstanceError(
            "The file is a single column of numbers. An instance needs each item's weight and "
            "profit: put them side by side, under the header 'weight,profit'."
        )
    if choices.format:
        raise InstanceError("There is no table with numbers in its first 50 rows.")
    raise ChoiceError(f"{_NO_FORMAT} Name its format to see where it differs.", "format")


def _is_header(above: Row, row: Row) -> bool:
    """It may have a number far to the side, such as a budget."""
    over = [above.text(column) for column in row.filled(100) if is_number(row.text(column))]
    return not _numbers(above) or (all(over) and not any(map(is_number, over)))


def _numbers(row: Row) -> int:
    """How many cells are numbers. The 0, 1, 2 with which pandas heads columns are none."""
    texts = [row.text(column) for column in row.filled(100)]
    return 0 if texts == list(map(str, range(len(texts)))) else sum(map(is_number, texts))


def _headed(header: Row, text: str) -> list[int]:
    exact = [column for column in header.filled() if header.text(column) == text]
    return exact or [c for c in header.filled() if loose(header.text(c)) == loose(text)]


def given_columns(layout: Layout, choices: Choices, roles: dict[str, str]) -> dict[str, int]:
    header, columns = layout.header, {}
    width = max(len(row.cells) for row in layout.sheet.head)
    letters = {column_letters(column): column for column in range(width)}
    for role, text in roles.items():
        match = _LETTERS.fullmatch(text)
        found = [] if match and match[1] else _headed(header, text)
        if match and (text.isupper() or not found):
            with suppress(KeyError):
                found.append(letters[match[2].upper()])
        if len(set(found)) == 1 and text != NONE:
            columns[role] = found[0]
        elif text != NONE:
            choices.preview = _preview(layout, choices)
            heads = [header.text(column) for column in header.filled()]
            expected = " or ".join(
                f"'column {column_letters(column)}'" for column in found[:2]
            ) or (
                f"a letter from A to {column_letters(width - 1)}"
                + f", or {listed(heads)}" * any(heads)
            )
            problem = f"The {role} is given as {quoted(text)}; expected {expected}."
            raise ChoiceError(problem, "columns")
    return columns


def _no_weights(layout: Layout, choices: Choices) -> InstanceError:
    sheet, header, _ = layout
    if not header.filled():
        problem = "We found no header. Give the columns with the weight and the profit."
        if choices.format or choices.roles or sheet.delimiter not in (" ", "  ", "\t"):
            return ChoiceError(problem, "columns")
        return ChoiceError(
            f"{_NO_FORMAT} If it is a table with no header, give the columns with the weight and "
            "the profit. Or name its format to see where it differs.",
            "columns",
            "format",
        )
    below = [row for row in sheet.head if row.number > header.number and len(row.filled(2)) > 1]
    problem = f"found {listed([header.text(column) for column in header.filled()])}; "
    problem += "expected a header with name, weight and profit."
    if (
        len(header.filled()) == 3
        and pair_columns(header)
        and not is_number(below[0].text(1) if below else "")
    ):
        problem += " A list of pairs is read together with its table of items."
    problem += " If they have other headers, give the columns."
    # Giving the columns accepts the others, so any doubt about those must be said now.
    below = [row for at, row in enumerate(below, header.number + 1) if row.number == at]
    unused = Unused(choices, len(below), *([row.text(at) for row in below] for at in (1, 0)))
    for column in header.filled(_SHOWN_COLUMNS)[2:]:
        if why := unused.why_column(header.text(column), [row.text(column) for row in below]):
            problem += f" That leaves out {quoted(header.text(column))}. {why}"
    return ChoiceError(sheet.sentence(header.number, None, problem), "columns")


def _preview(layout: Layout, choices: Choices, weighs_one: bool = False) -> Preview:
    sheet, header, columns = layout
    width = max(len(row.cells) for row in sheet.head)
    shown = sorted({*range(min(width, _SHOWN_COLUMNS)), *columns.values()})
    keys = {column: f"column {column_letters(column)}" for column in shown}
    titles = {keys[c]: f"{column_letters(c)}: {header.text(c)[:40]}".rstrip(": ") for c in shown}
    chosen = {role: NONE for role, text in choices.roles.items() if text == NONE}
    chosen |= {"weight": NONE} if weighs_one else {}
    chosen |= {role: keys[column] for role, column in columns.items()}
    choices.found |= {"columns": None, "rows": choices.rows}
    return Preview(titles, chosen)
