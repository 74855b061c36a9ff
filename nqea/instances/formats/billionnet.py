"""The format of Billionnet and Soutif's collection: a triangle of whole pair profits."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from nqea.instances.formats.draft import InstanceDraft
from nqea.instances.formats.lines import NUMBER, Lines, spelled
from nqea.instances.formats.matrix import MatrixRows, counted_once, upper_rows
from nqea.instances.instance import Instance
from nqea.instances.units import Number

_ORIGIN = "Origin: "
_NUMBERS = re.compile(r"[0-9.]+\s+[0-9]")


def recognizes(head: list[str]) -> bool:
    """The second line is the number of items; or the first, where the name is missing."""
    misspelt = head[1].isalnum() and _NUMBERS.match(head[2])
    return bool(NUMBER.fullmatch(head[1]) or NUMBER.fullmatch(head[0]) or misspelt)


def read(text: str) -> InstanceDraft:
    lines = Lines(text)
    name = lines.take("a name") if len(lines.peek(2)[1].split(maxsplit=1)) == 1 else ""
    size = lines.size(lines.take("the number of items"))
    own = lines.row(size, "the item profits")
    rows = MatrixRows()
    for item in range(size - 1):
        pairs = lines.row(size - 1 - item, f"row {item + 1} of the pair profits")
        rows.add(np.concatenate((own[item : item + 1], pairs)), item)
    rows.add(own[-1:], size - 1)

    best_known = _best_known(lines, size)
    if (kind := lines.scalar("the constraint's type")) != 0:
        lines.fail(f"the constraint's type is {kind}; expected 0, which means weight ≤ capacity.")
    capacity = lines.scalar("the capacity")
    weights = lines.row(size, "the weights")
    profits = rows.matrix()
    return InstanceDraft(
        profits,
        weights,
        [capacity],
        name=name,
        origin=next((line[len(_ORIGIN) :] for line in lines.peek(4) if _is_origin(line)), ""),
        best_known=best_known,
        solution=_solution(lines, size),
        convention=counted_once(profits),
    )


def write(instance: Instance, name: str) -> Iterator[str]:
    yield name
    yield str(instance.size)
    yield " ".join(spelled(instance.item_profits))
    for row in upper_rows(instance):
        if row.size > 1:
            yield " ".join(spelled(row[1:]))
    # A bare 0 here could be taken for the constraint's type.
    yield "" if instance.best_known is None else str(instance.best_known or 0.0)
    yield "0"
    yield str(instance.capacity)
    yield " ".join(spelled(instance.weights))
    if instance.origin:
        yield from ("", "Comments", "", _ORIGIN + " ".join(instance.origin.split()))


def _best_known(lines: Lines, size: int) -> Number | None:
    """The value in the line that is empty in the original files, if there is one."""
    first, second, third = lines.peek(3)
    if size > 1:
        stated = NUMBER.fullmatch(third) and (second == "0" or first != "0")
    else:
        stated = first != "0"
    return lines.scalar("the best-known profit") if stated else None


def _is_origin(line: str) -> bool:
    return line.startswith(_ORIGIN)


def _solution(lines: Lines, size: int) -> NDArray | None:
    words = lines.peek(1)[0].split(maxsplit=size)
    if len(words) != size or not set(words) <= {"0", "1"}:
        return None
    return np.flatnonzero(np.array(words) == "1")
