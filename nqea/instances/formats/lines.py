"""Read and write lines of numbers, quickly when they are good and precisely when they are not."""

import math
import re
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.instances.limits import check_size
from nqea.instances.units import MAX_TOTAL, Number

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_INK = re.compile(r"\S")
_SHORT_LINE = 1 << 20


def quoted(text: str) -> str:
    """A piece of the user's file, short enough for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")


def parse_number(text: str) -> Number | None:
    """The finite number that ``text`` spells, as an int where it is whole."""
    if len(text) > 400 or not NUMBER.fullmatch(text) or not math.isfinite(value := float(text)):
        return None
    if text.isdigit():
        return int(text)
    return int(value) if value.is_integer() else value


def spelled(values: NDArray) -> list[str]:
    """Each number in the fewest digits that read back as the same number."""
    texts = map(str, values.tolist())
    return [text.removesuffix(".0") for text in texts] if values.dtype.kind == "f" else list(texts)


class Lines:
    """A cursor over the lines of a text that are not blank."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.start = self.end = 0

    def next(self) -> str | None:
        ink = _INK.search(self.text, self.end)
        if ink is None:
            return None
        end = self.text.find("\n", ink.start())
        self.start, self.end = ink.start(), len(self.text) if end < 0 else end
        return self.text[self.start : self.end].rstrip()

    def peek(self, count: int) -> list[str]:
        """The next ``count`` lines, with "" for any past the end."""
        place = self.start, self.end
        lines = [self.next() or "" for _ in range(count)]
        self.start, self.end = place
        return lines

    def take(self, what: str) -> str:
        line = self.next()
        if line is None:
            raise InstanceError(f"The file ends after line {self.number}; expected {what} next.")
        return line

    @property
    def number(self) -> int:
        return self.text.count("\n", 0, self.start) + 1

    def fail(self, problem: str) -> NoReturn:
        raise InstanceError(f"Line {self.number}: {problem}")

    def value(self, word: str, what: str) -> Number:
        value = parse_number(word)
        if value is None or value < 0:
            hint = " with a point for decimals and no commas" if "," in word else ""
            self.fail(f"found {quoted(word)} for {what}; expected a number, 0 or more{hint}.")
        return value

    def whole(self, word: str, what: str) -> int:
        value = parse_number(word)
        if not isinstance(value, int) or value < 0:
            self.fail(f"found {quoted(word)} for {what}; expected a whole number, 0 or more.")
        return value

    def size(self, word: str) -> int:
        items = self.whole(word, "the number of items")
        try:
            check_size(items)
        except InstanceError as error:
            self.fail(str(error))
        return items

    def scalar(self, what: str) -> Number:
        return self.value(self.take(what), what)

    def row(self, count: int, what: str) -> NDArray:
        """The next line, which must hold ``count`` numbers."""
        line = self.take(what)
        values = quick_row(line) if len(line) < _SHORT_LINE else None
        if values is not None and values.size == count:
            return values
        words = line.split(maxsplit=2 * count)
        if len(words) != count:
            found = f"{len(words):,}" if len(words) <= 2 * count else "more"
            self.fail(f"expected {count:,} number{'s' * (count > 1)} ({what}); found {found}.")
        numbers = [self.value(word, f"entry {at} of {what}") for at, word in enumerate(words, 1)]
        if max(numbers) >= MAX_TOTAL:
            self.fail(f"{max(numbers):.3g} in {what} is over the limit of {MAX_TOTAL:.3g}.")
        return np.array(numbers)


def quick_row(line: str, delimiter: str | None = None) -> NDArray | None:
    """The numbers in a line, if all are plain and in range."""
    if line.isspace():
        return None
    kind = np.float64 if "." in line or "e" in line or "E" in line else np.int64
    try:
        values = np.loadtxt([line], kind, comments=None, delimiter=delimiter, ndmin=1)
    except ValueError:
        return None
    return values if values.min() >= 0 and values.max() < MAX_TOTAL else None
