"""``nqea verify``."""

from collections import defaultdict
from collections.abc import Generator
from pathlib import Path
from typing import Annotated, Any

import typer

from nqea.cli.many_runs import follow
from nqea.cli.targets import check_targets
from nqea.errors import InputError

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
        share = (done + sum(check.progress() for check in checks)) / len(checks)
        return f"{done:,} of {len(checks):,} files", share

    follow(work, None, status, lambda: f"Stopped after {status()[0]}.")
    rows, groups = [], defaultdict(list)
    for check in checks:
        twins = [c.row["file"] for c in checks if c is not check and c.digest == check.digest != ""]
        row = check.row | {"same_as": "; ".join(twins)}
        rows.append(row := {name: _printable(text) for name, text in row.items()})
        shown = row | {"seeds": row["seeds"] and f"seeds {row['seeds']}"}
        shown["same_as"] = row["same_as"] and f"same runs as {row['same_as']}"
        typer.echo(" | ".join(filter(None, shown.values())))
        for group in (row["status"], *["same runs as another"] * bool(twins)):
            groups[group].append(row["file"])
    good = len(groups.pop(REPRODUCES, []))
    typer.echo(f"\n{REPRODUCES}: {good:,} of {len(rows):,}", err=True)
    for group, names in groups.items():
        typer.echo(f"{group}: {', '.join(names)}", err=True)
    if output:
        write_whole(output, runs_as_csv(pd.DataFrame(rows), rows[0]))
    raise typer.Exit(int(good < len(rows)))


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
