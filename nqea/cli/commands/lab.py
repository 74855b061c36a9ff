"""``nqea lab``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from nqea.cli.instance_input import File, Recipe, one_instance, reading_from, with_reading_flags
from nqea.cli.many_runs import follow


@with_reading_flags
def command(
    file: File = None,
    recipe: Recipe = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")
    ] = Path("lab.html"),
    iterations: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Of each run. Default: what the app would use."),
    ] = None,
    hide_answers: Annotated[
        bool,
        typer.Option("--hide-answers", help="Cover each cell of the map until it has been played."),
    ] = False,
    **flags: Any,
) -> None:
    """Write the lab as one HTML file, which needs no Python, no server and no network.

    With no instance, it is of the one that the app opens on.
    """
    from nqea.files.output import write_whole
    from nqea.files.samples import OPENING_SAMPLE
    from nqea.plots.lab.file import Lab

    reading = reading_from(flags, has_files=file is not None)
    instance = one_instance(file, recipe if file else recipe or OPENING_SAMPLE, reading, [output])
    lab = Lab(instance, iterations)
    words = "Computing the lab's runs"
    follow(
        lab.steps, None, lambda: (words, lab.progress()), lambda: "Stopped, with no file written."
    )
    write_whole(output, lab.html(hide_answers))
    if lab.note:
        typer.echo(f"Note: {lab.note}", err=True)
    typer.echo(f"Wrote {output} ({output.stat().st_size / 1e6:.1f} MB). Open it in any browser.")
