"""Read and write lines of numbers, quickly when they are good and precisely when they are not."""

import copy
import math
import re
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import ChoiceError
from nqea.instances.limits import MAX_ITEMS, check_size
from nqea.instances.units import MAX_TOTAL, NOISE, Number

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
MARKS = {"point": ".", "comma": ","}
LONGEST_LINE = 200 * MAX_ITEMS
_GROUPED = {
    "point": re.compile(r"[1-9]\d{0,2}(([, '’])\d{3}(\2\d{3})*|(,\d\d)+,\d{3})(\.\d*)?"),
    "comma": re.compile(r"[1-9]\d{0,2}([. '’])\d{3}(\1\d{3})*(,\d*)?"),
}
_INK = re.compile(r"\s*+(\S)")


def quoted(text: str) -> str:
    """A piece of the user's file, short enough for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")


def listed(texts: list[str]) -> str:
    """The first few of the user's words, for a message."""
    more = f" and {len(texts) - 6:,} more" if len(texts) > 6 else ""
    return ", ".join(map(quoted, texts[:6])) + more


def parse_number(text: str) -> Number | None:
    """The finite number that ``text`` spells, as an int where it is whole."""
    if len(text) > 400 or not NUMBER.fullmatch(text) or not math.isfinite(value := float(text)):
        return None
    if text.isdigit():
        return int(text)
    return int(value) if value.is_integer() or -NOISE < value < 0 else value


def parse_marked(text: str, mark: str) -> Number | None:
    """``parse_number`` with this decimal mark, and with any separator of thousands."""
    if _GROUPED[mark].fullmatch(text):
        text = "".join(c for c in text if c.isdigit() or c == MARKS[mark])
    elif mark == "comma" and "." in text:
        return None
    return parse_number(text.replace(MARKS[mark], "."))


def spelled(values: NDArray) -> list[str]:
    """Each number in the fewest digits that read back as the same number."""
    texts = map(str, values.tolist())
    return [text.removesuffix(".0") for text in texts] if values.dtype.kind == "f" else list(texts)


class Lines:
    """A cursor over the lines of a text that are neither blank nor comments."""

    def __init__(self, text: str, choices: Choices | None = None) -> None:
        self.text, self.choices = text, choices or Choices()
        self.start = self.end = 0
        self.opening = text[:2000]  # with its comments, even where the text has lost them
        self.comments: tuple[str, ...] = ()  # what a comment starts with
        self._doubt = ""  # the place of a number with a comma, when no decimal mark was given

    def next(self) -> str | None:
        """A line that is too long for any instance is cut, and so fits nothing."""
        while ink := _INK.match(self.text, self.end):
            end = self.text.find("\n", ink.start(1))
            self.start, self.end = ink.start(1), len(self.text) if end < 0 else end
            if self.end - self.start > LONGEST_LINE:
                return self.text[self.start : self.start + LONGEST_LINE] + "…"
            if not self.text.startswith(self.comments, self.start):
                return self.text[self.start : self.end].rstrip()
        return None

    def ahead(self, count: int) -> "Lines":
        """Another cursor, so many lines further on."""
        other = copy.copy(self)
        for _ in range(count):
            other.next()
        return other

    def peek(self, count: int) -> list[str]:
        """The next ``count`` lines, with "" for any past the end."""
        other = self.ahead(0)
        return [other.next() or "" for _ in range(count)]

    def take(self, what: str) -> str:
        line = self.next()
        if line is None:
            raise InstanceError(f"The file ends after line {self.number}; expected {what} next.")
        return line

    def finish(self, what: str) -> None:
        if (line := self.next()) is not None:
            self.fail(f"found {quoted(line)} after {what}; expected the end of the file.")

    @property
    def number(self) -> int:
        return self.text.count("\n", 0, self.start) + 1

    def fail(self, problem: str) -> NoReturn:
        raise InstanceError(f"Line {self.number}: {problem}")

    def value(self, word: str, what: str) -> Number:
        mark = self.choices.decimal
        value = parse_marked(word, mark) if mark else parse_number(word)
        if value is None and not mark:
            value = parse_marked(word, "comma")
            value = parse_marked(word, "point") if value is None else value
            self._doubt = self._doubt or f"Line {self.number}: {quoted(word)}"
        if value is None or value < 0:
            hint = f", with a decimal {mark}" if mark else ""
            self.fail(f"found {quoted(word)} for {what}; expected a number, 0 or more{hint}.")
        return value

    def check_decimal_mark(self) -> None:
        """Call last, as only a file that fits its format is worth a question."""
        if self._doubt:
            raise ChoiceError(f"{self._doubt} has a separator. Give the decimal mark.", "decimal")

    def amount(self, word: str, what: str) -> Number:
        """A profit or a weight."""
        if (value := self.value(word, what)) >= MAX_TOTAL:
            self.fail(f"{value:.3g} for {what} is over the limit of {MAX_TOTAL:.3g}.")
        return value

    def whole(self, word: str, what: str) -> int:
        value = parse_marked(word, self.choices.decimal or "point")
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

    def words(self, count: int, what: str) -> list[str]:
        """The next line, which must hold ``count`` numbers."""
        words = self.take(what).split(maxsplit=2 * count)
        if len(words) != count:
            found = f"{len(words):,}" if len(words) <= 2 * count else "more"
            self.fail(f"expected {count:,} number{'s' * (count > 1)} ({what}); found {found}.")
        return words

    def amounts(self, count: int, what: str) -> list[Number]:
        words = enumerate(self.words(count, what), 1)
        return [self.amount(word, f"entry {at} of {what}") for at, word in words]

    def row(self, count: int, what: str) -> NDArray:
        """``amounts`` for a long line."""
        place = self.start, self.end
        values = quick_row(self.with_points(self.take(what)))
        if values is not None and values.size == count:
            return values
        self.start, self.end = place
        return np.array(self.amounts(count, what))

    def with_points(self, text: str) -> str:
        """Text for NumPy to read; empty if its numbers must be read one by one."""
        if self.choices.decimal == "comma":
            return "" if "." in text else text.replace(",", ".")
        return text.replace(",", "") if self._doubt else text  # only its shape matters then

    def solution(self, size: int) -> NDArray | None:
        """The items of a 0/1 solution, if that is the next line."""
        words = self.peek(1)[0].split(maxsplit=size)
        if len(words) != size or not set(words) <= {"0", "1"}:
            return None
        self.next()
        return np.flatnonzero(np.array(words) == "1")


def is_whole_text(numbers: str) -> bool:
    """With no point, exponent, nan or inf."""
    return not any(mark in numbers for mark in ".eEnN")


def quick_row(line: str, delimiter: str | None = None) -> NDArray | None:
    """The numbers in a line, if all are plain and in range."""
    if not line or line.isspace():
        return None
    kind = np.int64 if is_whole_text(line) else np.float64
    try:
        values = np.loadtxt([line], kind, comments=None, delimiter=delimiter, ndmin=1)
    except ValueError:
        return None
    return values if values.min() >= 0 and values.max() < MAX_TOTAL else None
