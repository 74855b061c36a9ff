"""Print measurements as Markdown, ready for the docs."""

from collections.abc import Iterable, Sequence


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Rows are printed as they come, so a long benchmark shows its progress."""
    _print_row(header)
    _print_row(["---"] * len(header))
    for row in rows:
        _print_row(row)
    print()


def check_targets(targets: dict[str, bool]) -> None:
    """Say which targets were met, and exit with status 1 if any was not."""
    for target, met in targets.items():
        print(f"{'met   ' if met else 'MISSED'} {target}")
    if not all(targets.values()):
        raise SystemExit(1)


def _print_row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
