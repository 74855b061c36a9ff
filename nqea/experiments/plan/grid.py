"""The values of a grid: NO1 shares, which may include the paper's stages, and learning rates."""

import math
from collections.abc import Iterable
from typing import Any

from nqea.solver.options import TABLE_III


def in_order(values: Iterable[Any]) -> list[Any]:
    """The least first, and the stages after all fixed shares."""
    return sorted(values, key=lambda value: (isinstance(value, tuple), value))


def label_of(option: str, value: Any) -> str:
    if isinstance(value, tuple):
        is_papers = (option, value) == ("no1_share", TABLE_III)
        return "the paper's stages" if is_papers else " → ".join(label_of(option, v) for v in value)
    return f"{100 * value:g} %" if option == "no1_share" else f"{value / math.pi:.6g}π"
