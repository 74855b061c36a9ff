"""Bring the ways in which JSON can hold items to one: a list for each field, at the top."""

from typing import Any

from nqea.errors import InstanceError
from nqea.files.formats.json_values import printable
from nqea.files.formats.lines import quoted
from nqea.files.tables.headers import is_pair_end, label_of, role_of, roles_among
from nqea.instances.limits import check_size


def flatten(data: dict[str, Any]) -> None:
    _lift_the_problem(data)
    _spread_records(data)
    _line_up_by_name(data)
    if isinstance(rows := data.get("weights"), list) and rows and all(map(is_flat, rows)):
        if len(rows) > 1:  # OR-Tools has a row for each constraint
            raise InstanceError(
                f'There are {len(rows):,} lists of "weights"; '
                "expected one instance with one constraint."
            )
        data["weights"] = rows[0]


def is_flat(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and not isinstance(value[0], list | dict)


def _spread_records(data: dict[str, Any]) -> None:
    """Turn the first list of records that have a weight or a profit into a list for each field."""
    for key, records in data.items():
        if isinstance(records, dict) and all(isinstance(r, dict) for r in records.values()):
            records = [{"name": name} | record for name, record in records.items()]
        if (
            isinstance(records, list)
            and records
            and all(isinstance(record, dict) for record in records)
        ):
            fields = list(dict.fromkeys(field for record in records for field in record))
            roles = {"weight", "profit"} & roles_among(fields[:100]).keys()
            of_pairs = (
                sum(map(is_pair_end, fields[:100])) > 1 + ("name" in fields) and len(roles) < 2
            )
            if key == "items" or (roles and not of_pairs):
                check_size(len(records))
                if len(fields) > 100:
                    raise InstanceError(f"The records in {quoted(key)} have over 100 keys.")
                del data[key]
                for field in fields:
                    free = printable(field if field not in data else f"{field} ({key})")
                    data[free] = [record.get(field) for record in records]
                return


def _lift_the_problem(data: dict[str, Any]) -> None:
    """Take the keys out of the one object that has the capacity, as in {"knapsack": {...}}."""
    holders = [
        key
        for key, value in data.items()
        if isinstance(value, dict) and len(value) < 100 and "capacity" in map(label_of, value)
    ]
    if len(holders) == 1 and not role_of(holders[0]) and "capacity" not in map(label_of, data):
        inner = {printable(key): value for key, value in data[holders[0]].items()}
        if data.keys().isdisjoint(inner):
            del data[holders[0]]
            data |= inner


def _line_up_by_name(data: dict[str, Any]) -> None:
    """Turn {"weights": {"Tent": 5}, "values": {"Tent": 4}}, as pandas writes it, into lists."""
    objects = {key: value for key, value in data.items() if isinstance(value, dict)}
    keys = list(objects)[:100]
    if (at := roles_among(keys).get("weight")) is None:
        return
    names = objects[keys[at]]
    # Any other list would be in an order that nothing ties to these names.
    if not is_flat(list(names.values())) or any(
        isinstance(value, list) and not label_of(key) for key, value in data.items()
    ):
        return
    for key in keys:
        if objects[key].keys() == names.keys():
            data[key] = [objects[key][name] for name in names]
        elif role_of(key):
            odd = min(objects[key].keys() ^ names.keys())
            raise InstanceError(
                f"{quoted(odd)} is in only one of {quoted(keys[at])} and {quoted(key)}."
            )
    if "name" not in roles_among(keys):
        data["names"] = list(names)
