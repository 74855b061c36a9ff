"""The one way that a user's file is written."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4


def write_whole(path: str | os.PathLike[str], content: bytes | str) -> None:
    """Replace the file whole or not at all. Text is UTF-8, and an error names the file."""
    given = Path(path).expanduser()
    data = content.encode() if isinstance(content, str) else content
    with naming(given):
        if given.exists() and not given.is_file():  # a pipe or a device has nothing to lose
            given.write_bytes(data)
        else:
            _replace(given.resolve(), data)


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """A full disk's error names no file, or only a temporary one."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".nqea-{uuid4().hex[:12]}.part")
    try:
        with draft.open("xb") as file:
            if target.exists():
                target.open("ab").close()  # renaming would pass over a file's write protection
                with suppress(OSError):  # not every disk has permissions
                    shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
