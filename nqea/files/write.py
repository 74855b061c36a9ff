"""Write an instance in any format, and say what the format cannot hold."""

import gzip
from collections.abc import Iterable
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from nqea.errors import InstanceError
from nqea.files.formats import billionnet, edge_list, json_format, lp
from nqea.files.output import naming, write_whole
from nqea.files.tables import write as tables
from nqea.files.tables.sheet import clean
from nqea.instances.instance import Instance
from nqea.instances.limits import LIMITS


class Format(NamedTuple):
    title: str
    suffix: str
    holds: tuple[str, ...]  # beyond the profits, the weights and the capacity


_TABLE = ("name", "item_names", "best_known")
FORMATS = {
    "json": Format("JSON", ".json", (*_TABLE, "origin", "proven", "story", "left_out")),
    "xlsx": Format("Excel workbook", ".xlsx", _TABLE),
    "csv": Format("CSV", ".csv", _TABLE),
    "tsv": Format("TSV", ".tsv", _TABLE),
    "billionnet-soutif": Format("Billionnet-Soutif", ".txt", ("name", "best_known", "origin")),
    "edge-list": Format("Edge list", ".edges", ()),
    "lp": Format("CPLEX LP", ".lp", ("name", "item_names")),
}
_WORTH_A_NOTE = {
    "item_names": "the item names",
    "best_known": "the best-known profit",
    "proven": "that the best-known profit is proven",
    "story": "the map or graph layout",
    "left_out": "the note of what was left out",
}


def write_instance(
    instance: Instance, path: str | PathLike[str], format: str | None = None
) -> list[str]:
    """Write a file, and return notes on what its format could not hold.

    ``format`` is json, xlsx, csv, tsv, lp, billionnet-soutif or edge-list. Left out, it follows the
    suffix (.txt and .edges for the last two). A further .gz compresses the file.
    """
    path = Path(path).expanduser()
    packed = path.suffix.lower() == ".gz"
    format = format or _format_of(path.with_suffix("") if packed else path)
    with naming(path):  # a workbook's sheets pass through temporary files
        data = to_bytes(instance, format)
    write_whole(path, gzip.compress(data, 6, mtime=0) if packed else data)
    notes = losses(instance, format)
    if len(data) > LIMITS.unpacked_bytes:
        notes.append(
            f"At over {LIMITS.unpacked_bytes >> 20} MB, this is too large to be read back."
        )
    return notes


def to_bytes(instance: Instance, format: str) -> bytes:
    match format:
        case "json":
            return _encoded(json_format.write(instance))
        case "xlsx":
            return tables.workbook(instance)
        case "csv" | "tsv":
            rows = tables.item_rows(instance, with_matrix=True)
            return tables.delimited(rows, "," if format == "csv" else "\t")
        case "billionnet-soutif":
            name = clean(instance.name) or "instance"
            return _encoded(billionnet.write(instance, f"({name})." if name[:3] == "```" else name))
        case "edge-list":
            return _encoded(edge_list.write(instance))
        case "lp":
            return _encoded(lp.write(instance))
    raise InstanceError(f"format is {format!r}; expected one of {', '.join(FORMATS)}.")


def losses(instance: Instance, format: str) -> list[str]:
    title, _, holds = FORMATS[format]
    lost = [
        what
        for key, what in _WORTH_A_NOTE.items()
        if key not in holds
        and (key != "proven" or "best_known" in holds)
        and all(getattr(instance, key) is not nothing for nothing in (None, False))
        and getattr(instance, key) != ()
    ]
    notes = [f"{title} does not keep {', nor '.join(lost)}. JSON keeps everything."] if lost else []
    if format == "lp" and instance.item_names:
        notes.append("In an LP file, item 0 is x0, and the item names are only in comments.")
    if holds is _TABLE and tables.writable_names(instance) != list(instance.labels):
        notes.append(f"{title} does not keep these item names exactly. JSON does.")
    return notes


def _format_of(path: Path) -> str:
    suffixes = {format.suffix: key for key, format in FORMATS.items()}
    if (suffix := path.suffix.lower() or ".txt") not in suffixes:
        raise InstanceError(
            f"{path.name}: the suffix names no format; expected {', '.join(suffixes)}, "
            "or else give the format."
        )
    return suffixes[suffix]


def _encoded(lines: Iterable[str]) -> bytes:
    data = BytesIO()
    data.writelines(f"{line}\n".encode(errors="replace") for line in lines)
    return data.getvalue()
