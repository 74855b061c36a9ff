"""Numbers and names as people read them, on pages, in files and on the command line."""

import re
from collections.abc import Sequence


def amount(value: int | float) -> str:
    """A profit or a weight, with every digit that it has up to twelve."""
    return f"{value:,}" if isinstance(value, int) else f"{value:,.12g}"


def percent(value: float, sign: str = "") -> str:
    """Two or three significant digits, so that a small gap never reads as none."""
    digits = 0 if value == 0 else 1 if abs(value) >= 10 else 2
    if 0 < abs(value) < 0.1:
        return f"{value:{sign}.2g} %" if abs(value) >= 1e-4 else f"{value:{sign}.0e} %"
    return f"{value:{sign if value else ''},.{digits}f} %"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str], joint: str = "and") -> str:
    """Such as "a, b and c"."""
    return f" {joint} ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def file_stem(name: str) -> str:
    """An instance's name as the start of a file's name."""
    return re.sub(r"\W+", "_", name).strip("_").lower()[:60] or "instance"
