"""Plain knapsacks with a line for each item. Only their shape tells these three formats apart."""

import re

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nqea.files.formats.draft import ChoiceError, InstanceDraft
from nqea.files.formats.head import Head
from nqea.files.formats.lines import Lines, quoted
from nqea.files.tables.headers import role_of, words
from nqea.instances.units import Number


def read_course(lines: Lines) -> InstanceDraft:
    """n and the capacity; n lines of profit and weight; perhaps a 0/1 solution."""
    lines.comments = ("#",)
    items, limit = lines.words(2, "the number of items and the capacity")
    size, capacity = lines.size(items), lines.value(limit, "the capacity")
    return _finished(lines, _items(lines, size, 2), capacity)


def read_kplib(lines: Lines) -> InstanceDraft:
    """n; the capacity; n lines of profit and weight."""
    lines.comments = ("#",)
    size, capacity = lines.size(lines.take("the number of items")), lines.scalar("the capacity")
    return _finished(lines, _items(lines, size, 2), capacity)


def read_jooken(lines: Lines) -> InstanceDraft:
    """n; n lines of a number, profit and weight; the capacity."""
    lines.comments = ("#",)
    size, start = lines.size(lines.take("the number of items")), lines.ahead(0)
    numbers, *_ = items = _items(lines, size, 3)
    first = int(numbers[0] == 1)
    if (odd := numbers != np.arange(first, first + size)).any():
        start.ahead(int(odd.argmax()) + 1).fail(f"expected the item {odd.argmax() + first} here.")
    draft = _finished(lines, items[1:], lines.scalar("the capacity"))
    draft.item_names = [str(item + 1) for item in range(size)] if first else None
    return draft


def is_course(head: Head) -> bool:
    return head.data_widths[:3] == [2, 2, 2] and head.has_a_line_an_item(1)


def is_kplib(head: Head) -> bool:
    return head.data_widths[:4] == [1, 1, 2, 2] and head.has_a_line_an_item(2)


def is_jooken(head: Head) -> bool:
    return head.data_widths[:3] == [1, 3, 3] and head.has_a_line_an_item(2)


def plain_knapsack(profits: NDArray, weights: NDArray, capacities: list[Number]) -> InstanceDraft:
    matrix = sparse.diags_array(profits, format="csr", dtype=profits.dtype)
    return InstanceDraft(matrix, weights, capacities)


def _items(lines: Lines, size: int, width: int) -> list[NDArray]:
    what = "a number, " * (width - 2) + "the profit and the weight of item {} of {}"
    rows = [lines.amounts(width, what.format(item + 1, size)) for item in range(size)]
    return [np.array(column) for column in zip(*rows, strict=True)]


def _finished(lines: Lines, items: list[NDArray], capacity: Number) -> InstanceDraft:
    solution = lines.solution(items[0].size)
    lines.finish(f"the {items[0].size:,} items")
    order = "the profit before the weight"
    if _weight_comes_first(lines):
        items, order = items[::-1], "the weight before the profit, as its comment says"
    draft = plain_knapsack(items[0], items[1], [capacity])
    draft.solution = solution
    draft.notes.append(
        f"The file was read as a capacity of {capacity} and a line for each item, with {order}. "
        "If that is wrong, give the columns, rows and capacity."
    )
    return draft


def _weight_comes_first(lines: Lines) -> bool:
    """By the last comment that names both. If it does so only in passing, that is asked about."""
    for comment in reversed(re.findall("#.*", lines.opening)):
        said = words(
            re.sub(r"(?i)(max\w*|total) weight|weight (limit|capacity)", "", comment)
        ).split()
        at = {role[0]: place for place, each in enumerate(said) if (role := role_of(each))}
        if {"weight", "profit"} <= at.keys():
            between = said[at["weight"] + 1 : at["profit"]]
            if len(between) > 2 or (between and said[at["weight"]].endswith("s")):
                problem = f"The comment {quoted(comment)} may mean that the weight comes first."
                raise ChoiceError(f"{problem} Give the columns.", "columns")
            return at["weight"] < at["profit"]
    return False
