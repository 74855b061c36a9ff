"""Parse JSON within the memory that its instances need, and check the values in it."""

import json
import re
import struct
from contextlib import suppress
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.files.formats.lines import quoted
from nqea.instances.limits import MB, check_memory, check_size
from nqea.instances.units import MAX_TOTAL, NOISE

_WEIGHTS = re.compile(r'"(?:[wW]eights?|costs?)"\s*:\s*\[([^][{"]{0,1000000}+)\]')
# The most that Python takes for each of these characters: a list, a dict, half a text, a number.
_BYTES = {"[": 90, "{": 200, '"': 30, ",": 40}
_SPARE = 200 * MB


def parsed(text: str, spare: int = 0) -> Any:
    """``json.loads``, unless that takes over ``spare`` more bytes than the text's items explain."""
    if len(text) > 2 * MB:
        counts = _counts(text)
        needed = sum(_BYTES[mark] * count for mark, count in counts.items())
        cells = 0
        for weights in _WEIGHTS.finditer(text):
            check_size(items := weights[1].count(",") + 1)
            cells += items**2
        entries = min(cells, counts["["], counts[","] // 3)
        explained = _BYTES[","] * min(counts[","], cells + 2 * entries) + _BYTES["["] * entries
        if needed - explained > _SPARE + spare:
            raise InstanceError(
                f"The JSON holds {max(counts.values()):,} values, far more than its items need."
            )
        check_memory(needed, "this file")
    return json.loads(text)


def numbers(values: Any, what: str, count: int | None = None) -> NDArray:
    if not isinstance(values, list):
        refuse(what, values, "a list of numbers")
    if count not in (None, len(values)):
        raise InstanceError(f"{what} has {len(values)} numbers; expected {count}, one an item.")
    packed = _packed(values)
    if not 0 <= packed.min(initial=0) <= packed.max(initial=0) < MAX_TOTAL:
        for at, value in enumerate(values):
            if not isinstance(value, int | float) or not -NOISE < value < MAX_TOTAL:
                refuse(f"{what}[{at}]", value, f"a number from 0 to {MAX_TOTAL:.3g}")
        return packed.clip(0)
    return packed


def field(data: dict[str, Any], key: str, kind: type, default: Any = None) -> Any:
    value = default if data.get(key) is None else data[key]
    if type(value) is not kind:
        kinds = {list: "a list", str: "text", int: "a whole number", bool: "true or false"}
        refuse(f'"{key}"', value, kinds.get(kind, "an object"))
    return value


def printable(text: str) -> str:
    """JSON can spell half of a surrogate pair, which nothing else can print or save."""
    return text.encode(errors="replace").decode()


def refuse(what: str, value: Any, expected: str) -> NoReturn:
    shown = quoted(value) if isinstance(value, str) else json.dumps(value, default=str)[:40]
    raise InstanceError(f"{what} is {'missing' if value is None else shown}; expected {expected}.")


def _counts(text: str) -> dict[str, int]:
    """With NumPy, which is ten times as fast as ``str.count``."""
    counts = dict.fromkeys(_BYTES, 0)
    for start in range(0, len(text), MB):
        block = np.frombuffer(text[start : start + MB].encode(errors="replace"), np.uint8)
        for mark in counts:
            counts[mark] += int(np.count_nonzero(block == ord(mark)))
    return counts


def _packed(values: list[Any]) -> NDArray:
    """As whole numbers, or else as decimals, or else as one NaN. NumPy would also accept text."""
    for kind in "qd":
        with suppress(struct.error, OverflowError):
            return np.frombuffer(struct.pack(f"{len(values)}{kind}", *values), kind)
    return np.array([np.nan])
