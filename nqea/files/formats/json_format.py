"""Our own format, which keeps everything. Saved runs and experiments embed its data."""

import json
from collections.abc import Iterator
from typing import Any, get_args

import numpy as np
from scipy import sparse

from nqea import __version__
from nqea.errors import InstanceError
from nqea.files.formats.draft import InstanceDraft, LeftOut
from nqea.files.formats.json_values import field, numbers, printable, refuse
from nqea.files.formats.matrix import MatrixRows, counted_twice, first_repeat, pair_example
from nqea.instances.checks import checked_number
from nqea.instances.instance import Instance
from nqea.instances.limits import check_size
from nqea.instances.story import Kind, Story
from nqea.instances.units import array_from_units

FORMAT, VERSION = "nqea-instance", 1
_MATRICES = ("profits", "profit_entries")


def to_json_data(instance: Instance) -> dict[str, Any]:
    data = {
        "format": FORMAT,
        "version": VERSION,
        "name": instance.name,
        "origin": instance.origin,
        "capacity": instance.capacity,
        "best_known": instance.best_known,
        "proven": bool(instance.proven),
        "left_out": list(instance.left_out) or None,
        "item_names": instance.item_names and list(instance.item_names),
        "weights": instance.weights.tolist(),
    }
    units, decimals = instance.profit_units, instance.profit_decimals
    if instance.size <= 20 or 8 * units.nnz > instance.size**2:
        data["profits"] = [array_from_units(row, decimals).tolist() for row in units.toarray()]
    else:
        cells = units.tocoo()
        parts = (
            cells.row.tolist(),
            cells.col.tolist(),
            array_from_units(cells.data, decimals).tolist(),
        )
        data["profit_entries"] = list(map(list, zip(*parts, strict=True)))
    if story := instance.story:
        data["story"] = {"kind": story.kind} | {
            key: list(getattr(story, key)) for key in ("x", "y", "planted")
        }
    return {key: value for key, value in data.items() if value is not None}


def from_json_data(data: Any) -> Instance:
    if not isinstance(data, dict):
        refuse("An instance", data, 'an object with "weights" and "profits"')
    check_kind(data)
    return draft_of(data).instance()


def write(instance: Instance) -> Iterator[str]:
    """One line a field, and one a row of the matrix, so that people can read and edit it."""
    data = to_json_data(instance)
    matrix = next(key for key in _MATRICES if key in data)
    rows = data.pop(matrix)
    data = {"format": FORMAT, "version": VERSION, "nqea_version": __version__} | data
    yield "{"
    for key, value in data.items():
        yield f'  "{key}": {json.dumps(value, ensure_ascii=False)},'
    yield f'  "{matrix}": ['
    for number, row in enumerate(rows, 1):
        yield f"    {json.dumps(row, separators=(',', ':'))}{',' * (number < len(rows))}"
    yield from ("  ]", "}")


def draft_of(data: dict[str, Any]) -> InstanceDraft:
    check_size(len(field(data, "weights", list)))
    weights = numbers(data["weights"], "weights")
    profits = _profits(data, weights.size)
    names = field(data, "item_names", list, [])
    for item, name in enumerate(names):
        if type(name) not in (str, int):
            refuse(f"item_names[{item}]", name, "text")
    capacity, best_known = (
        None if data.get(key) is None else checked_number(data[key], f'"{key}"')
        for key in ("capacity", "best_known")
    )
    names = [printable(str(name)) for name in names]
    return InstanceDraft(
        profits,
        weights,
        [] if capacity is None else [capacity],
        name=printable(field(data, "name", str, "")),
        item_names=names or None,
        origin=printable(field(data, "origin", str, "")),
        best_known=best_known,
        proven=field(data, "proven", bool, False),
        story=_story(field(data, "story", dict, {}), weights.size),
        left_out=[LeftOut(printable(str(text))) for text in field(data, "left_out", list, [])],
        convention=counted_twice(profits, pair_example(profits), names),
    )


def check_kind(data: dict[str, Any]) -> None:
    if data.get("format", FORMAT) != FORMAT:
        refuse('"format"', data["format"], f'"{FORMAT}", as this must be an instance')
    if (version := field(data, "version", int, VERSION)) != VERSION:
        refuse('"version"', version, f"{VERSION}. A newer file needs a newer NQEA Lab")


def _profits(data: dict[str, Any], size: int) -> sparse.csr_array:
    if sum(data.get(key) is not None for key in _MATRICES) != 1:
        raise InstanceError('Expected either "profits" (a matrix) or "profit_entries" (a list).')
    if data.get("profits") is not None:
        if len(given := field(data, "profits", list)) != size:
            raise InstanceError(f'"profits" has {len(given)} rows; expected {size}, one a weight.')
        rows = MatrixRows()
        for item, row in enumerate(given):
            rows.add(numbers(row, f"profits[{item}]", size))
        return rows.matrix()
    entries = field(data, "profit_entries", list)
    for at, entry in enumerate(entries):
        if type(entry) is not list or len(entry) != 3 or not _are_items(entry[:2], size):
            refuse(f"profit_entries[{at}]", entry, f"[row, column, profit], from 0 to {size - 1}")
    row, column = (np.array([entry[part] for entry in entries], np.int32) for part in (0, 1))
    if (repeat := first_repeat(row, column, size)) is not None:
        refuse(f"profit_entries[{repeat[1]}]", entries[repeat[1]], "each cell once")
    values = numbers([entry[2] for entry in entries], "the profit of profit_entries")
    return sparse.csr_array((values, (row, column)), shape=(size, size))


def _story(data: dict[str, Any], size: int) -> Story | None:
    if not data:
        return None
    if data.get("kind") not in get_args(Kind):
        refuse("story.kind", data.get("kind"), f"one of {', '.join(get_args(Kind))}")
    x, y = (tuple(numbers(data.get(key), f"story.{key}", size).tolist()) for key in "xy")
    if not _are_items(planted := field(data, "planted", list, []), size):
        refuse("story.planted", planted, f"item numbers from 0 to {size - 1}")
    return Story(data["kind"], x, y, tuple(sorted(set(planted))))


def _are_items(values: list[Any], size: int) -> bool:
    return all(type(item) is int and 0 <= item < size for item in values)
