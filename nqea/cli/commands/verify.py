"""``nqea verify``."""

from collections import defaultdict
from collections.abc import Generator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nqea.cli.many_runs import follow
from nqea.cli.targets import check_targets
from nqea.errors import InputError

if TYPE_CHECKING:
    from nqea.experiments.verify.check import Check

_SAID = {"seeds": "seeds ", "same_as": "same runs as "}  # in a printed row, which has no heading
_LIMIT_HELP = "Leave a file unchecked if its runs would take more than this."


def command(
    files: Annotated[list[Path], typer.Argument(help="Files, or folders.", show_default=False)],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write the rows as CSV.", metavar="FILE")
    ] = None,
    time_limit: Annotated[int, typer.Option(min=1, help=_LIMIT_HELP, metavar="SECONDS")] = 600,
) -> None:
    """Run saved runs and experiments again, and say for each whether it reproduces.

    The exit status is 0 only if all do. From a folder, it takes every .json and .gz file.
    """
    import pandas as pd

    from nqea.experiments.execute.pool import SHARED
    from nqea.experiments.files import runs_as_csv
    from nqea.experiments.verify.check import DAMAGED, REPRODUCES, Check
    from nqea.files.output import write_whole

    paths = list({path.resolve(): path for given in files for path in _files_in(given)}.values())
    check_targets([output] if output else [], paths)
    checks = [Check(str(path), time_limit) for path in paths]

    def work(_: Any) -> Generator[None, None, None]:
        for path, check in zip(paths, checks, strict=True):
            try:
                yield from check.steps(path.read_bytes(), SHARED.client())
            except OSError as error:
                check.row |= {"status": DAMAGED, "finding": f"It cannot be read: {error.strerror}."}

    def status() -> tuple[str, float]:
        done = sum(bool(check.row["status"]) for check in checks)
        under_way = sum(check.progress for check in checks if not check.row["status"])
        return f"{done:,} of {len(checks):,} files", (done + under_way) / len(checks)

    try:
        follow(work, None, status, lambda: f"Stopped after {status()[0]}.")
    finally:  # Ctrl-C loses no row that is ready
        rows = [_row_of(check, checks) for check in checks if check.row["status"]]
        for row in rows:
            typer.echo(" | ".join(_SAID.get(k, "") + text for k, text in row.items() if text))
    groups = defaultdict(list)
    for row in rows:
        groups[row["status"]].append(row["file"])
        if row["same_as"]:
            groups["same runs as another"].append(row["file"])
    good = len(groups.pop(REPRODUCES, []))
    typer.echo(f"\n{REPRODUCES}: {good:,} of {len(rows):,}", err=True)
    for group, names in groups.items():
        typer.echo(f"{group}: {', '.join(names)}", err=True)
    if output:
        write_whole(output, runs_as_csv(pd.DataFrame(rows), rows[0]))
    raise typer.Exit(int(good < len(rows)))


def _row_of(check: "Check", checks: "list[Check]") -> dict[str, str]:
    """A twin holds all the runs of the other file, or the reverse, whatever results they claim."""
    others = [each for each in checks if each is not check and each.keys and check.keys]
    twins = [each for each in others if each.keys <= check.keys or each.keys >= check.keys]
    row = check.row | {"same_as": "; ".join(twin.row["file"] for twin in twins)}
    return {name: _printable(text) for name, text in row.items()}


def _files_in(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    inside = [each for each in sorted(path.rglob("[!.]*")) if each.is_file()]
    if not (found := [each for each in inside if each.suffix.lower() in (".json", ".gz")]):
        raise InputError(f"{path} holds no .json or .gz file.")
    if others := sorted({each.suffix or each.name for each in set(inside) - set(found)}):
        typer.echo(_printable(f"Left out of {path}: {', '.join(others)} files."), err=True)
    return found


def _printable(text: str) -> str:
    """A name from a file must not begin a row of its own, or steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
