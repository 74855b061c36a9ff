"""The files that a command will write."""

import os
from pathlib import Path

from nqea.errors import InputError


def check_targets(targets: list[Path], files: list[Path]) -> None:
    """Call this before the work, so that a mistyped path does not lose it. ``files`` are read."""
    taken = [file.resolve() for file in files]
    for path in targets:
        if path.is_dir():
            raise InputError(f"{path} is a folder; expected the name of a file to write.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"Cannot write {path}: permission is denied.")
        if path.resolve() in taken:
            raise InputError(f"Cannot write {path}: this command already reads or writes it.")
        taken.append(path.resolve())
