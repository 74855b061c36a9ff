"""The values of a grid: NO1 shares, which may include the paper's stages, and learning rates."""

import math
from collections.abc import Iterable
from typing import Any


def in_order(values: Iterable[Any]) -> list[Any]:
    """The least first, and the stages after all fixed shares."""
    return sorted(values, key=lambda value: (isinstance(value, tuple), value))


def label_of(option: str, value: Any) -> str:
    if isinstance(value, tuple):
        return "the paper's stages"
    return f"{100 * value:g} %" if option == "no1_share" else f"{value / math.pi:.6g}π"
