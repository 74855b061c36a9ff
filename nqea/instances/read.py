"""Read an instance from any format, told from the content."""

from os import PathLike
from pathlib import Path

from nqea.errors import InstanceError
from nqea.instances.formats import billionnet, content, edge_list, json_format
from nqea.instances.formats.lines import Lines
from nqea.instances.instance import Instance
from nqea.instances.units import Number


def read_instance(
    path: str | PathLike[str], capacity: Number | None = None, *, encoding: str | None = None
) -> Instance:
    """Read a file. ``capacity`` overrides its own; the result's ``notes`` say what was assumed."""
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InstanceError(f"{path}: {error.strerror}.") from error
    return read_bytes(data, Path(path).name, capacity, encoding=encoding)


def read_bytes(
    data: bytes, name: str, capacity: Number | None = None, *, encoding: str | None = None
) -> Instance:
    """``read_instance`` for the content of a file called ``name``."""
    try:
        text, _ = content.decoded(content.unpacked(data), encoding)
        head = Lines(text).peek(2)
        for reader in (edge_list, billionnet, json_format):
            if reader.recognizes(head):
                draft = reader.read(text)
                draft.name = draft.name or Path(name.removesuffix(".gz")).stem
                return draft.instance(capacity)
        raise InstanceError("This is not a format that can be read.")
    except InstanceError as error:
        error.args = (f"{name}: {error}",)
        raise
