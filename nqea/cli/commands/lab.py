"""``nqea lab``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from nqea.cli.instance_input import read_file, reading_from, with_reading_flags
from nqea.cli.many_runs import follow
from nqea.cli.targets import check_targets
from nqea.errors import InputError


@with_reading_flags
def command(
    file: Annotated[
        Path | None, typer.Argument(help="An instance, in any format.", show_default=False)
    ] = None,
    recipe: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="A sample or generated instance. Default: table-v-200."),
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")
    ] = Path("lab.html"),
    iterations: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Of each run. Default: what the app would use."),
    ] = None,
    **flags: Any,
) -> None:
    """Write the lab as one HTML file, which needs no Python, no server and no network."""
    from nqea.instances.recipes import from_recipe
    from nqea.instances.samples import OPENING_SAMPLE
    from nqea.plots.lab.file import Lab

    if file is not None and recipe is not None:
        raise InputError("Give either an instance file or --recipe, not both.")
    reading = reading_from(flags, has_files=file is not None)
    check_targets([output], [path for path in (file, reading.get("pairs")) if path])
    instance = read_file(file, **reading) if file else from_recipe(recipe or OPENING_SAMPLE)
    lab = Lab(instance, iterations)
    if lab.plan.note:
        typer.echo(f"Note: {lab.plan.note}", err=True)
    words = "Computing the lab's runs"
    follow(
        lab.steps, None, lambda: (words, lab.progress()), lambda: "Stopped, with no file written."
    )
    output.write_text(lab.html or "", encoding="utf-8")
    typer.echo(f"Wrote {output} ({output.stat().st_size / 1e6:.1f} MB). Open it in any browser.")
