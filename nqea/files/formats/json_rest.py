"""The keys of a JSON file beyond its items: a list of pairs, and whatever is left over."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from nqea.errors import InstanceError
from nqea.files.formats.choices import KEY, NONE, Choices
from nqea.files.formats.draft import ChoiceError, InstanceDraft
from nqea.files.formats.json_values import printable
from nqea.files.formats.lines import listed, quoted
from nqea.files.formats.matrix import pair_example
from nqea.files.tables.facts import Facts
from nqea.files.tables.keys import Key, keys_among, labels_of
from nqea.files.tables.loose_cells import why_number, why_text
from nqea.files.tables.numbers import Numbers
from nqea.files.tables.pair_tables import PairTables
from nqea.files.tables.sheet import STORED, Row, Sheet
from nqea.files.tables.unused import NAMED, Unused
from nqea.files.tables.vocabulary import describes, is_limit, is_result

_MOST_KEYS = 1000
_NUMERIC = (int, float)
_NOT_AT_MOST = re.compile(r"(?i)==|>=|≥|^(=|eq|equal\w*|exact\w*|at.least)$")
_NUMBERS = "It holds numbers that may be pairs, conflicts or limits. Only pair profits can be used."


def read_rest(
    draft: InstanceDraft,
    data: dict[str, Any],
    keys: dict[str, str],
    choices: Choices,
    accepted: bool,
) -> None:
    size = len(draft.weights)
    columns = {key: value for key, value in data.items() if _is_column(value, size)}
    lists = [(keys.get("name", ""), draft.item_names or [])]
    lists += [(key, [*map(_text, each)]) for key, each in islice(columns.items(), 100)]
    heads = [head for head, _ in lists]
    if choices.key not in (None, NONE, *heads):
        raise ChoiceError(
            f"The key cannot be {quoted(str(choices.key))}; expected one of {listed(heads)}.", KEY
        )
    given = heads.index(choices.key) if choices.key in heads else None
    names = keys_among({at: each for at, each in enumerate(lists) if each[1]}, 0, 0, given)
    unused = Unused(choices, size, *labels_of(names))
    if not (draft.item_names or "name" in choices.roles) and (ids := unused.stand_in(names)):
        draft.item_names, choices.reading.columns["name"] = ids.names, quoted(ids.head)
    rest = [key for key in data if key not in columns]
    others = [
        key for key in rest[:_MOST_KEYS] if not _add_pairs(draft, key, data[key], names, unused)
    ]
    for key in rest[_MOST_KEYS:][:1]:
        unused.add(f"The keys from {quoted(key)} on are not used.", "They are too many to check.")
    unused.columns(
        [(f"Key {quoted(key)}", key, [*map(_text, each)]) for key, each in columns.items()], "key"
    )
    unused.heads = keys
    unused.check_roles([], draft.profits.diagonal().any(), "Among the keys")
    for key in others:
        why = next(filter(None, _reasons(key, data[key], unused)), "")
        lone = type(data[key]) in _NUMERIC and (key in ("k", "K") or not draft.capacities)
        unused.add(f"The key {quoted(key)} is not used.", why, data[key] if lone else None)
    draft.left_out += [
        each._replace(why="") if accepted and each.why != NAMED else each for each in unused.found
    ]


def _is_column(value: Any, size: int) -> bool:
    flat = isinstance(value, list) and not any(isinstance(each, list | dict) for each in value)
    return flat and len(value) == size


def _text(value: Any) -> str:
    return "" if value is None else printable(str(value))[:200]


def _stored(number: float) -> str:
    return str(int(number)) if number.is_integer() else f"{STORED}{number!r}"


def _cells(entry: Any) -> list[Any]:
    """[["a", "b"], 5] and {"items": ["a", "b"], "bonus": 5} are both a, b and 5."""
    parts = entry.values() if isinstance(entry, dict) else entry if type(entry) is list else ()
    return [cell for part in parts for cell in (part if type(part) is list else [part])]


def _add_pairs(
    draft: InstanceDraft, key: str, entries: Any, names: list[Key], unused: Unused
) -> bool:
    """Read a list of pairs as the sheet that it would be, with the key for its name."""
    if unused.choices.items_only:
        return False
    if type(entries) is not list or not entries or len(_cells(entries[0])) < 3 or describes(key):
        return False
    first, header = entries[0], ["i", "j", "amount"]
    if fields := list(first) if isinstance(first, dict) else None:
        header = [head for f in fields for head in ("ij" if type(first[f]) is list else [f])]
    elif len(_cells(first)) != 3:
        return False

    def rows(_most: int = -1) -> Iterator[Row]:
        yield Row(0, list(map(printable, header)))
        for number, entry in enumerate(entries, 1):
            cells = _cells([*map(entry.get, fields)] if fields and type(entry) is dict else entry)
            yield Row(
                number, [_stored(cell) if type(cell) is float else _text(cell) for cell in cells]
            )

    numbers, said = Numbers("point", given=True), len(unused.found)
    sheet = Sheet(f"key {quoted(key)}", rows, tab=key)
    reader = PairTables(sheet, names, numbers, Facts(numbers, Sheet("", rows)), unused)
    matrices = list(reader.tables(rows(), meant=True))
    for matrix, by, *_ in matrices:
        if pair_example(draft.profits) or (matrix.diagonal() * draft.profits.diagonal()).any():
            raise InstanceError(f"Some profits are both in {quoted(key)} and in another key.")
        draft.profits, draft.convention = draft.profits + matrix, ""
        labels = quoted(by.head) if by and by.head else ""
        unused.choices.reading.note_pairs(f"from {quoted(key)}", labels)
    return bool(matrices) or len(unused.found) > said


def _reasons(label: str, value: Any, unused: Unused, depth: int = 0) -> Iterator[str]:
    """Suspect are a k that may count the chosen, numbers in a list, and an object of numbers."""
    if value is False:
        return
    if type(value) in _NUMERIC:
        yield why_number(unused, label, value, near=label in ("k", "K") and value < unused.size)
        return
    if type(value) is str and (is_limit(label) or len(value) < 3) and _NOT_AT_MOST.search(value):
        yield "A limit that must be reached is another problem: here the items may weigh less."
    inner = dict(islice(value.items(), 100)) if isinstance(value, dict) and depth < 4 else {}
    entries = value[:100] if isinstance(value, list) else list(inner) or [value]
    cells = [cell for entry in entries for cell in _cells(entry) or [entry]]
    yield why_text(unused, [label, *map(_text, cells[:30])], near=isinstance(value, list))[0]
    for key, each in inner.items():
        yield from _reasons(f"{label} {printable(key)}", each, unused, depth + 1)
    numbers = [type(each) in _NUMERIC for each in inner.values() or cells]
    suspect = all(numbers) if inner and not depth else any(numbers)
    yield _NUMBERS * (suspect and not (describes(label) or is_result(label)))
