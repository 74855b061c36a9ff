"""The start of a text, by which a format is recognized."""

import re

from nqea.files.formats.lines import LONGEST_LINE, Lines
from nqea.instances.limits import MAX_ITEMS

_NO_SOLUTION = re.compile(r"^[ \t]*+(?!([01][ \t]+){3}[01])[^\s#]", re.MULTILINE)
_NUMERIC = re.compile(r"[-+]?[.,]?[0-9][-+.,eE0-9\s]*")


class Head:
    """The first lines that are not blank, and how many numbers each holds."""

    def __init__(self, text: str) -> None:
        self.text, cursor = text, Lines(text[: 8 * LONGEST_LINE])
        self.lines = cursor.peek(5)
        self.widths = list(map(numbers_in, self.lines))
        cursor = Lines(text[:100_000])
        cursor.comments = ("#", "%")
        self._data = cursor.peek(4)
        self.data_widths = list(map(numbers_in, self._data))  # with comments left out

    def has_a_line_an_item(self, others: int) -> bool:
        """Whether the first number counts the lines but for these others, and a solution."""
        count = sum(1 for _ in _NO_SOLUTION.finditer(self.text, 0, LONGEST_LINE))
        return self._data[0].split()[0] == str(count - others)


def numbers_in(line: str) -> int:
    """How many words a line has if they look like numbers, and else 0."""
    numeric = len(line) <= LONGEST_LINE and _NUMERIC.fullmatch(line)
    return len(line.split(maxsplit=2 * MAX_ITEMS)) if numeric else 0
