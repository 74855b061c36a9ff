"""Commands to copy, quoted for the shell that they will be pasted into."""

import re
import shlex
from collections.abc import Iterable


def command_line(words: Iterable[str], powershell: bool = False) -> str:
    """For a POSIX shell, or else for PowerShell from version 5.1 on."""
    return " ".join(map(_for_powershell if powershell else shlex.quote, words))


def _for_powershell(word: str) -> str:
    """A bare comma makes a list there, and curly quotes end a string just as straight ones do."""
    if re.fullmatch(r"--[\w-]+|\w[\w./=:-]*", word, re.ASCII):
        return word
    quoted = "'" + re.sub("(['‘’‚‛])", r"\1\1", word) + "'"
    if '"' not in word:
        return quoted
    # Before version 7.3, PowerShell hands a double quote to a program without escaping it.
    escaped = re.sub(r'(\\*)"', r'\1\1\\"', quoted)
    return f"$(if ($PSNativeCommandArgumentPassing) {{{quoted}}} else {{{escaped}}})"
