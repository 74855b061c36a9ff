"""JSON files as other programs write them: other keys, flat profits, or a record for each item."""

import json
import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from scipy import sparse

from nqea.errors import InstanceError
from nqea.files.formats import json_format
from nqea.files.formats.choices import NONE, Choices, Preview
from nqea.files.formats.draft import ChoiceError, InstanceDraft
from nqea.files.formats.head import Head
from nqea.files.formats.json_rest import read_rest
from nqea.files.formats.json_shapes import flatten, is_flat
from nqea.files.formats.json_values import numbers, parsed, printable
from nqea.files.formats.lines import Lines, listed, quoted
from nqea.files.formats.qmkpy import with_knapsacks
from nqea.files.tables.headers import label_of, roles_among, words
from nqea.files.tables.measures import Limit, unit_in, unit_problem
from nqea.files.tables.sheet import Row, Sheet
from nqea.files.tables.totals import doubtful_rows, ends_in_totals
from nqea.files.tables.unused import Unused
from nqea.instances.checks import checked_number
from nqea.instances.limits import MAX_ITEMS, check_size

_START = re.compile(r"\s*(\{|\[\s*[][{]|//|/\*)")
_KEY = re.compile(r'\{\s*"[^"]*"\s*:')
_A_RECORD_A_LINE = re.compile(r"\s*\{[^\n{}]*\}\s*\n\s*\{")  # JSON Lines
_NEXT_RECORD = re.compile(r"\}(?=[ \t\r]*\n\s*\{)")
_OURS = (
    "left_out",
    "format",
    "version",
    "nqea_version",
    "name",
    "origin",
    "best_known",
    "proven",
    "story",
    "profit_entries",
)


def recognizes(head: Head) -> bool:
    return is_json(head.text)


def is_json(text: str, surely: bool = False) -> bool:
    """By its start. A table's title may start so too, but not with a key."""
    return bool(_START.match(text, 0, 10_000) and (not surely or _KEY.search(text, 0, 10_000)))


def read(lines: Lines) -> InstanceDraft:
    choices, data = lines.choices, _loaded(lines.text)
    # Another program's version is its own affair.
    like_ours = type(data.get("version")) is int and data.keys() & {"profits", "profit_entries"}
    own = [key for key in _OURS if key != "version" or "format" in data or like_ours]
    ours = {key: data.pop(key) for key in own if key in data}
    if isinstance(ours.get("name"), list):
        data["name"] = ours.pop("name")
    json_format.check_kind(ours)
    flatten(data)
    lists = {key: value for key, value in data.items() if is_flat(value) and not label_of(key)}
    keys = _keys_by_role(lists, choices)
    reading = choices.reading
    if "format" not in ours:
        reading.foreign, reading.sheets = True, [_as_a_sheet(lists, keys)]
        reading.columns = {role: quoted(key) for role, key in keys.items()}
        reading.note_pairs("from 'profit_entries'")
    size = len(lists.get(keys.get("weight", ""), ()))
    alone = choices.items_only and "profit" in keys
    if matrix := not alone and _matrix_key(data, size, choices):
        ours["profits"] = data.pop(matrix)
        reading.note_pairs(f"in the matrix {quoted(matrix)}")
    has_pairs = matrix or "profit_entries" in ours
    for role in ("weight",) if has_pairs else ("weight", "profit"):
        if role not in keys:
            problem = f'This JSON has no list of {role}s; expected a key such as "{role}s".'
            if role == "profit" and "pairs_are_profits" in choices.found:
                raise ChoiceError(f"{problem} Its matrix has another key.", "pairs_are_profits")
            if len(lists) < 2 - bool(has_pairs):
                raise InstanceError(problem)
            raise ChoiceError(f"{problem} Give the columns: the keys to use.", "columns")

    notes = [] if has_pairs else _without_totals(data, keys)
    ours["weights"] = data.pop(keys["weight"])
    check_size(size := numbers(ours["weights"], keys["weight"]).size)
    ours["item_names"] = data.pop(keys["name"]) if "name" in keys else None
    if not has_pairs:
        ours["profit_entries"] = []
    draft = json_format.draft_of(ours)
    if "profit" in keys:
        _add_own_profits(draft, numbers(data.pop(keys["profit"]), keys["profit"], size), keys)
    if "format" not in ours:
        draft.convention = ""  # so that the pairs are looked at, and their counting is said
    draft.notes += notes
    _take_capacity(draft, data, keys["weight"])
    if data:
        # Columns that only repeat what would be read anyway are given to accept the other keys.
        same = choices.roles and keys == _keys_by_role(lists, Choices())
        read_rest(draft, data, keys, choices, accepted=bool(same))
    if choices.decimal == "comma":
        draft.notes.append("JSON has no decimal commas, so the decimal mark changes nothing.")
    return draft


def _loaded(text: str) -> dict[str, Any]:
    if _A_RECORD_A_LINE.match(text) and "[" not in text:
        check_size(text.count("{"))
        text = "[" + _NEXT_RECORD.sub("},", text) + "]"
    try:
        data = parsed(text)
    except json.JSONDecodeError as error:
        place = f"Line {error.lineno}, column {error.colno}"
        raise InstanceError(f"{place}: this is not valid JSON ({error.msg}).") from error
    except InstanceError:
        raise
    except (ValueError, RecursionError) as error:
        raise InstanceError("The JSON has a number too long or lists nested too deep.") from error
    data = data if isinstance(data, dict) else {"items": data}
    return {printable(key): value for key, value in data.items() if value is not None}


def _keys_by_role(lists: dict[str, list[Any]], choices: Choices) -> dict[str, str]:
    names = list(lists)[:100]
    keys = {role: names[at] for role, at in roles_among(names).items()}
    keys = {role: key for role, key in keys.items() if key not in choices.roles.values()}
    keys = {role: key for role, key in (keys | choices.roles).items() if key != NONE}
    choices.preview = Preview({key: key for key in names}, keys)
    choices.found["columns"] = None
    for role, key in keys.items():
        if key not in lists or list(keys.values()).count(key) > 1:
            problem = (
                f"The {role} cannot be {quoted(key)}; expected its own one of {listed(names)}."
            )
            raise ChoiceError(problem, "columns")
    return keys


def _as_a_sheet(lists: dict[str, list[Any]], keys: dict[str, str]) -> Sheet:
    """Each list as a column under its key."""
    names = list(lists)[:100]
    columns = [lists[key][:MAX_ITEMS] for key in names]

    def rows(_most: int = -1) -> Iterator[Row]:
        yield Row(1, names)
        for number, values in enumerate(zip_longest(*columns, fillvalue=""), 2):
            yield Row(number, [printable(str(value)[:40]) for value in values])

    sheet = Sheet("", rows)
    for role, column in ((role, names.index(key)) for role, key in keys.items() if key in names):
        sheet.mark("heading", [1], [column])
        sheet.mark(role, range(2, len(columns[column]) + 2), [column])
    return sheet


def _without_totals(data: dict[str, Any], keys: dict[str, str]) -> list[str]:
    """Leave out a last item that holds the totals, as a table does that was saved as JSON."""
    check_size(len(data[keys["weight"]]))
    if "name" not in keys or len({len(data[key]) for key in keys.values()}) > 1:
        return []
    items = zip(*(data[key] for key in keys.values()), strict=True)
    rows = [Row(at, [printable(str(cell)) for cell in item]) for at, item in enumerate(items)]
    columns = {role: at for at, role in enumerate(keys)}
    if ends_in_totals(rows, columns, "point"):
        for key in keys.values():
            data[key].pop()
        return ["The last entry holds the totals, so is not an item."]
    doubtful = doubtful_rows(rows, Row(0, []), columns, "point").values()
    return [f"{name} may sum up other entries, but is read as an item." for name in doubtful][:5]


def _matrix_key(data: dict[str, Any], size: int, choices: Choices) -> str | None:
    for key, rows in sorted(data.items(), key=lambda each: each[0] != "profits"):
        if isinstance(rows, list) and rows and type(rows[0]) is list:
            square = len(rows) == len(rows[0]) and not len(rows) == 2 < size  # not two pairs
            if len(rows) == 3 and "matrix" not in key:  # as three pairs with their profits are
                square &= size == 3 and not all(map(_may_be_a_pair, rows))
            if key == "profits" or (square and not Unused(choices, 0).why_pairs(key, [])):
                return key
    return None


def _may_be_a_pair(row: Any) -> bool:
    ends = row[:2] if type(row) is list and len(row) == 3 else [0, 0]
    return ends[0] != ends[1] and all(type(end) is str or end in range(4) for end in ends)


def _add_own_profits(draft: InstanceDraft, own: Any, keys: dict[str, str]) -> None:
    diagonal, key = draft.profits.diagonal(), keys["profit"]
    if (clash := (diagonal != 0) & (own != 0) & (diagonal != own)).any():
        at = int(clash.argmax())
        raise ChoiceError(
            f"{key}[{at}] is {own[at]}, but the matrix gives that item {diagonal[at]}. Give the "
            "columns, with 'none' for the profit if the matrix is right.",
            "columns",
        )
    if draft.profits.nnz:
        draft.notes.append(f"Each item's own profit is read from {quoted(key)}.")
    draft.profits = draft.profits + sparse.diags_array(own * (diagonal == 0), dtype=own.dtype)


def _take_capacity(draft: InstanceDraft, data: dict[str, Any], weights: str) -> None:
    keys = [key for key in data if label_of(key) == "capacity"]
    if not keys:
        return
    value = data.pop(key := "capacity" if "capacity" in keys else keys[0])
    values = value if isinstance(value, list) else [value]
    with_knapsacks(draft, [checked_number(each, f'"{key}"') for each in values])
    if key == "capacities":  # qmkpy's key, and qmkpy counts a pair once
        draft.symmetric = "once"
    units = {words(each).removesuffix("s"): str(data[each]) for each in data if "unit" in each}
    own, theirs = (units.get(f"{words(each)} unit") or unit_in(each) for each in (key, weights))
    theirs = theirs or units.get("weight unit", "")
    if draft.capacities and (own or theirs):
        limit = Limit(draft.capacities[0], key, own, quoted(key))
        if problem := unit_problem(limit, theirs, draft.weights.tolist()):
            draft.capacities, draft.no_capacity = [], problem
