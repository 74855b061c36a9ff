"""JSON files as other programs write them: other keys, flat profits, or a record for each item."""

import json
import re
from typing import Any

from scipy import sparse

from nqea.errors import InstanceError
from nqea.instances.checks import checked_number
from nqea.instances.formats import json_format
from nqea.instances.formats.choices import NONE, ROLES, Choices, Preview
from nqea.instances.formats.draft import ChoiceError, InstanceDraft
from nqea.instances.formats.head import Head
from nqea.instances.formats.json_shapes import flatten, is_flat
from nqea.instances.formats.json_values import numbers, parsed, printable
from nqea.instances.formats.lines import Lines, listed, quoted
from nqea.instances.formats.qmkpy import with_knapsacks
from nqea.instances.limits import check_size
from nqea.instances.tables.headers import PAIRS_TITLE, label_of, role_of, roles_among, words
from nqea.instances.tables.measures import Limit, unit_in, unit_problem
from nqea.instances.tables.sheet import Row
from nqea.instances.tables.totals import doubtful_rows, ends_in_totals

_START = re.compile(r"\s*(\{|\[\s*[][{]|//|/\*)")
_KEY = re.compile(r'\{\s*"[^"]*"\s*:')
_A_RECORD_A_LINE = re.compile(r"\s*\{[^\n{}]*\}\s*\n\s*\{")  # JSON Lines
_NEXT_RECORD = re.compile(r"\}(?=[ \t\r]*\n\s*\{)")
_OURS = (
    "left_out",
    "format",
    "version",
    "name",
    "origin",
    "best_known",
    "proven",
    "story",
    "profit_entries",
)
_A_LIMIT = re.compile(r"\b(max|min|limit|budget|capacit|cardinality|k\b)")
_HARMLESS = re.compile(r"ids?|index|x|y|((best|optimal) )?(solution|selected|assignments?)")


def recognizes(head: Head) -> bool:
    return is_json(head.text)


def is_json(text: str, surely: bool = False) -> bool:
    """By its start. A table's title may start so too, but not with a key."""
    return bool(_START.match(text, 0, 10_000) and (not surely or _KEY.search(text, 0, 10_000)))


def read(lines: Lines) -> InstanceDraft:
    choices, data = lines.choices, _loaded(lines.text)
    # Another program's version is its own affair.
    own = [
        key for key in _OURS if key != "version" or "format" in data or type(data.get(key)) is int
    ]
    ours = {key: data.pop(key) for key in own if key in data}
    if isinstance(ours.get("name"), list):
        data["name"] = ours.pop("name")
    json_format.check_kind(ours)
    flatten(data)
    lists = {key: value for key, value in data.items() if is_flat(value) and not label_of(key)}
    keys = _keys_by_role(lists, choices)
    if matrix := _matrix_key(data):
        ours["profits"] = data.pop(matrix)
    has_pairs = matrix or "profit_entries" in ours
    for role in ("weight",) if has_pairs else ("weight", "profit"):
        if role not in keys:
            problem = f'This JSON has no list of {role}s; expected a key such as "{role}s".'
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
    _check_unused(draft, data, choices)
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
    shown = range(min(max(map(len, lists.values()), default=0), 20))
    cells = [[str(at), *(_shown(lists[key], at) for key in names)] for at in shown]
    choices.preview = Preview([["", *names], *cells], {key: key for key in names}, keys)
    choices.found["columns"] = None
    for role, key in keys.items():
        if key not in lists or list(keys.values()).count(key) > 1:
            problem = (
                f"The {role} cannot be {quoted(key)}; expected its own one of {listed(names)}."
            )
            raise ChoiceError(problem, "columns")
    return keys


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


def _shown(values: list[Any], at: int) -> str:
    return printable(str(values[at])[:40]) if at < len(values) else ""


def _matrix_key(data: dict[str, Any]) -> str | None:
    tables = [
        k
        for k, value in data.items()
        if isinstance(value, list) and value and type(value[0]) is list
    ]
    named = [
        key for key in tables if PAIRS_TITLE.search(key) or (role_of(key) or ROLES)[0] == "profit"
    ]
    # Three rows of three may as well be a list of pairs, each with its profit.
    square = [k for k in named if len(data[k]) == len(data[k][0]) != 3 * ("matrix" not in k)]
    return "profits" if "profits" in tables else next(iter(square), None)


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


def _check_unused(draft: InstanceDraft, data: dict[str, Any], choices: Choices) -> None:
    """Ask about a key that could change the answer, unless the user has said which to use."""
    for key, value in data.items() if not choices.roles else ():
        if isinstance(value, list | dict):
            matters = _holds_numbers(value) and not _HARMLESS.fullmatch(words(key))
        else:
            matters = bool(draft.capacities and _A_LIMIT.search(words(key))) and _is_number(value)
        if matters:
            raise ChoiceError(
                f"The key {quoted(key)} holds numbers that would be left out. Give the columns: "
                "the keys with the weight and the profit. Other keys are then left out.",
                "columns",
            )
    if data:
        draft.left_out.append(f"Keys not used: {listed(list(data))}.")


def _holds_numbers(value: Any, depth: int = 4) -> bool:
    """Numbers for items or pairs. An object with few numbers, such as a seed, only describes."""
    inner = list(value.values()) if isinstance(value, dict) else value
    if isinstance(value, dict) and any(_A_LIMIT.search(words(key)) for key in value):
        return True
    if any(map(_is_number, inner)) and (inner is value or depth < 4 or all(map(_is_number, inner))):
        return True
    nested = (each for each in inner if isinstance(each, list | dict))
    return depth > 0 and any(_holds_numbers(each, depth - 1) for each in nested)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)
