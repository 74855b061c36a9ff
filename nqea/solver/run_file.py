"""A run as a file: gzipped JSON that holds the instance, the settings and the whole record.

Opening one searches nothing, so it shows the same run in every later release.
"""

import base64
import gzip
import json
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea import __version__
from nqea.files.formats.document import open_document
from nqea.files.formats.json_format import from_json_data, to_json_data
from nqea.files.output import write_whole
from nqea.files.recipes import from_recipe_if_same
from nqea.instances.instance import Instance
from nqea.solver.options import NQEA, OPTIONS
from nqea.solver.own_code import name_of
from nqea.solver.own_schedules import SavedFunction
from nqea.solver.result import STOPS, Change, Result, timeline_of
from nqea.solver.settings import Settings, checked, resolve
from nqea.solver.state import Source
from nqea.solver.timeline import Timeline
from nqea.solver.trials import COLUMNS, Trials

FORMAT, VERSION = "nqea-run", 1
SUFFIX = ".run.json.gz"
_COLUMNS = ("iteration", "best_profit", "best_weight", "evaluations")
_NQEA_COLUMNS = (
    *("iteration", "best_profit", "current_profit", "best_weight", "evaluations"),
    *("settled_share", "entropy", "no1_share", "learning_rate"),
)


def save_run(result: Result, path: str | PathLike[str]) -> None:
    """Write a result to a file that ``load_run`` and the Run page open."""
    if not isinstance(result, Result):
        raise TypeError(f"Expected a Result, such as run.result(), not {type(result).__name__}.")
    write_whole(path, to_bytes(result))


def load_run(path: str | PathLike[str]) -> Result:
    return from_bytes(Path(path).expanduser().read_bytes(), Path(path).name)


def to_bytes(result: Result) -> bytes:
    timeline = timeline_of(result)
    stored = timeline.stored_probabilities
    plain = _by_name if result.algorithm == NQEA else _plain
    data = {
        "format": FORMAT,
        "version": VERSION,
        "nqea_version": __version__,
        "algorithm": result.algorithm,
        "operators": result.operators,
        "settings": {name: plain(value) for name, value in vars(result.settings).items()},
        "changes": [list(map(_by_name, change)) for change in result.changes],
        "stop_reason": result.stop_reason,
        "seconds": result.seconds,
        "history": {name: values.tolist() for name, values in timeline.columns.items()},
        "trials": {name: values.tolist() for name, values in timeline.trials.columns.items()},
        "trial_sources": timeline.trials.names,
        "order": timeline.order.tolist(),
        "probabilities": None if stored is None else _text(stored.astype("<u2")),
        "best_chosen": _text(timeline.best_chosen),
        "recipe": result.instance.recipe,
        "instance": to_json_data(result.instance),
    }
    return gzip.compress(json.dumps(data, separators=(",", ":")).encode(), 4, mtime=0)


def from_bytes(content: bytes, name: str) -> Result:
    return open_document(content, name, "run", VERSION, from_data)


def _by_name(value: Any) -> Any:
    return {"function": name_of(value)} if callable(value) else value


def _named(value: Any) -> Any:
    return SavedFunction(str(value["function"])) if isinstance(value, dict) else value


def _plain(value: Any) -> Any:
    """A function's option may be any object. One that JSON cannot hold is kept as its text."""
    value = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
    try:
        json.dumps(value, allow_nan=False)
    except (TypeError, ValueError):
        return repr(value)
    return value


def _text(table: NDArray) -> str:
    return base64.b64encode(table.data).decode()


def from_data(data: dict[str, Any]) -> Result:
    instance, algorithm = _instance(data), str(data.get("algorithm", NQEA))
    timeline = _timeline(data, instance.size, algorithm == NQEA)
    selected = timeline.selected()
    profit, iterations = instance.profit_of(selected), int(timeline.last("iteration"))
    if not instance.fits(selected) or not np.isclose(profit, timeline.last("best_profit"), 1e-12):
        raise ValueError("its best solution does not match its instance")
    if data["stop_reason"] not in (None, *STOPS):
        raise ValueError(f"{data['stop_reason']!r} is not a reason to stop")
    if data["changes"] and algorithm != NQEA:
        raise ValueError("only a run of NQEA can have changes")
    return Result(
        profit=profit,
        weight=instance.weight_of(selected),
        selected=selected,
        iterations=iterations,
        evaluations=int(timeline.last("evaluations")),
        seconds=float(data["seconds"]),
        stop_reason=data["stop_reason"],
        instance=instance,
        settings=(_settings if algorithm == NQEA else _other_settings)(**data["settings"]),
        changes=tuple(_change(*map(_named, entry)) for entry in data["changes"]),
        _timeline=timeline,
        algorithm=algorithm,
        operators={name: str(each) for name, each in data.get("operators", {}).items()},
    )


def _settings(**saved: Any) -> Settings:
    return resolve(**{name: _named(value) for name, value in saved.items()})


def _other_settings(**saved: Any) -> SimpleNamespace:
    """Every algorithm has these three. Its own options may be anything."""
    checked({name: saved[name] for name in ("seed", "iterations", "time_limit")})
    return SimpleNamespace(**saved)


def _instance(data: dict[str, Any]) -> Instance:
    """The recipe's own if it is the same problem, so that links and earlier runs still apply."""
    instance = from_json_data(data["instance"])
    return from_recipe_if_same(data["recipe"], instance) if data.get("recipe") else instance


def _change(iteration: int, name: str, before: Any, after: Any) -> Change:
    option = OPTIONS.get(name)
    if option is None or not option.live:
        raise ValueError(f"{name!r} is not an option that can change during a run")
    before = None if before is None else option.checked(before)
    return Change(int(iteration), name, before, option.checked(after))


def _timeline(data: dict[str, Any], items: int, is_nqea: bool) -> Timeline:
    history = data["history"]
    rows = len(history["iteration"])
    names = _NQEA_COLUMNS if is_nqea else _COLUMNS
    columns = {name: _column(name, history[name], rows) for name in names}
    # An older file lacks the columns of a newer source, which count as 0.
    for source in Source if is_nqea else ():
        for count in ("trials", "improvements", "gain"):
            name = f"{source.name.lower()}_{count}"
            columns[name] = _column(name, history.get(name, [0] * rows), rows)
    iteration, order = columns["iteration"], _column("order", data["order"], items)
    if iteration.dtype.kind != "i" or rows == 0 or iteration[0] or (np.diff(iteration) < 1).any():
        raise ValueError("its iterations do not rise from 0")
    if order.dtype.kind != "i" or sorted(order) != list(range(items)):
        raise ValueError('"order" does not list each item once')
    probabilities = data["probabilities"]
    if is_nqea or probabilities is not None:
        probabilities = _table("probabilities", probabilities, "<u2", (rows, items))
    best_chosen = _table("best_chosen", data["best_chosen"], "u1", (rows, items))
    return Timeline(columns, order, probabilities, best_chosen, _trials(data, items))


def _trials(data: dict[str, Any], items: int) -> Trials:
    """An older file has none."""
    saved, names = data.get("trials"), tuple(map(str, data.get("trial_sources", ())))
    if not saved or not saved["source"]:
        return Trials(**dict.fromkeys(COLUMNS, np.zeros(0, np.int64)), names=names)
    columns = {name: _column(name, saved[name], len(saved["source"])) for name in COLUMNS}
    iterations, evaluations = (data["history"][name][-1] for name in ("iteration", "evaluations"))
    most = {"iteration": iterations, "evaluation": evaluations}
    for name, high in (most | {"source": len(names) - 1, "distance": items}).items():
        values = columns[name]
        if values.dtype.kind != "i" or values.min() < 0 or values.max() > high:
            raise ValueError(f'the "{name}" of a trial is not a whole number from 0 to {high}')
        if name in most and (np.diff(values) < 0).any():
            raise ValueError("its trials are not in order")
    return Trials(**columns, names=names)


def _column(name: str, values: Any, count: int) -> NDArray:
    column = np.array(values)
    if column.shape != (count,) or column.dtype.kind not in "if" or not np.isfinite(column).all():
        raise ValueError(f'"{name}" is not a list of {count} numbers')
    return column


def _table(name: str, text: str, dtype: str, shape: tuple[int, int]) -> NDArray:
    try:
        return np.frombuffer(base64.b64decode(text), dtype).reshape(shape)
    except ValueError:
        raise ValueError(f'"{name}" does not hold {shape[0]} × {shape[1]} values') from None
