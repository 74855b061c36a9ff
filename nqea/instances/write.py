"""Write an instance in any format."""

from os import PathLike
from pathlib import Path

from nqea.instances.formats import billionnet, edge_list, json_format
from nqea.instances.instance import Instance


def write_instance(
    instance: Instance, path: str | PathLike[str], format: str | None = None
) -> None:
    """Write a file, in the format that its suffix names unless ``format`` says otherwise."""
    format = format or {".json": "json", ".edges": "edge-list"}.get(Path(path).suffix)
    if format == "json":
        lines = json_format.write(instance)
    elif format == "edge-list":
        lines = edge_list.write(instance)
    else:
        lines = billionnet.write(instance, instance.name or "instance")
    Path(path).write_bytes("".join(f"{line}\n" for line in lines).encode())
