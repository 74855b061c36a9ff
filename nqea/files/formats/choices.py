"""What the user says about a file, and what a reader found there to choose from."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from nqea.errors import InstanceError
from nqea.files.reading import ROLES, Reading

KEY = "key"  # among the columns: the one that the pairs refer to
NONE = "none"  # in place of a column: the table has none for this role
_ALLOWED: dict[str, tuple[Any, ...]] = {
    "count_from": (0, 1),
    "symmetric": ("sum", "once"),
    "pair_value": ("bonus", "total"),
    "decimal": ("point", "comma"),
    "constraint": ("at-most",),
}
_NEXT_ROLE = re.compile(r"[,;\s]+(?=\w+\s*=)")
_SPAN = re.compile(r"\s*([0-9]{1,9})\s*(?:([-–:])\s*([0-9]{1,9})?\s*)?")


class Preview(NamedTuple):
    """A table's columns, for the user to choose among."""

    columns: dict[str, str]  # each column's title, by the text that chooses it
    chosen: dict[str, str]  # the columns in use, by role


@dataclass
class Choices:
    """The keyword arguments of ``read_instance``, checked. A reader fills in the other fields."""

    format: str | None = None
    part: int | str | None = None
    columns: Mapping[str, str] | str | None = None
    rows: str | None = None
    symmetric: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    constraint: str | None = None
    ignore_unused: bool = False
    pairs_are_profits: bool = False
    count_from: int | None = None
    pair_value: str | None = None
    items_only: bool = False  # take no pairs and ask about nothing, as the user will list them
    turned: bool | None = None  # whether each column is an item; left out, either is tried
    # Each choice that bears on this file, and what was taken or is suggested for it.
    found: dict[str, Any] = field(init=False, default_factory=dict)
    parts: list[str] = field(init=False, default_factory=list)
    preview: Preview | None = field(init=False, default=None)
    reading: Reading = field(init=False, default_factory=Reading)
    may_be_totals: str = field(init=False, default="")  # the reason to ask what a pair's number is
    file_bytes: int = field(init=False, default=0)  # as it came, so perhaps packed

    def __post_init__(self) -> None:
        for what, allowed in _ALLOWED.items():
            if (value := getattr(self, what)) not in (None, *allowed):
                raise InstanceError(
                    f"{what} is {value!r}; expected {' or '.join(map(str, allowed))}."
                )
        self.roles = _roles(self.columns or {})
        self.key = self.roles.pop(KEY, None)
        self.spans = [] if self.rows is None else _spans(self.rows)

    def part_among(self, parts: list[str]) -> int | None:
        """The position of the part that was given, by its name or its number from 1."""
        self.parts, self.found["part"] = parts, None
        if self.part is None:
            return None
        numbers = {str(at + 1): at for at in range(len(parts))}
        names = {name.casefold(): at for at, name in enumerate(parts)}
        if (at := (numbers | names).get(str(self.part).casefold())) is None:
            raise InstanceError(
                f"part is {self.part!r}; expected a number from 1 to {len(parts)}, "
                f"or a name such as {parts[0][:40]!r}."
            )
        self.found["part"] = parts[at]
        return at


def spelled_rows(numbers: Iterable[int]) -> str:
    """2, 3, 4 and 7 as "2-4,7"."""
    spans: list[list[int]] = []
    for number in numbers:
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    return ",".join(f"{first}-{last}" if last > first else str(first) for first, last in spans)


def _roles(columns: Any) -> dict[str, str]:
    roles = columns
    if isinstance(columns, str):
        parts = (part.partition("=") for part in _NEXT_ROLE.split(columns.strip()))
        roles = {role.strip().lower(): column.strip() for role, _, column in parts}
    if not isinstance(roles, Mapping) or not all(
        role in (*ROLES, KEY) and isinstance(column, str) and column
        for role, column in roles.items()
    ):
        raise InstanceError(
            f"columns is {columns!r}; expected a header or a letter for any of name, weight, "
            "profit and key, such as 'weight=B,profit=price'."
        )
    return dict(roles)


def _spans(rows: Any) -> list[range]:
    spans = []
    for part in rows.split(",") if isinstance(rows, str) else [""]:
        if span := _SPAN.fullmatch(part):
            spans.append(range(int(span[1]), int(span[3] or (10**9 if span[2] else span[1])) + 1))
        if not span or not spans[-1]:
            raise InstanceError(f"rows is {rows!r}; expected text such as '2-6' or '2-6,8-12'.")
    return spans
