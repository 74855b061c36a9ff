"""The app's player, for notebooks and files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from os import PathLike
from typing import Any

from nqea.errors import InputError
from nqea.files.output import write_whole
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.report import report
from nqea.plots.run.scene import lanes_of
from nqea.solver.result import Result

_FRAME_PIXELS = 720


@dataclass(frozen=True)
class Animation:
    """What ``play`` returns. A notebook shows it, and ``save`` writes it as one HTML file."""

    _page: str = field(repr=False)

    def save(self, path: str | PathLike[str]) -> None:
        write_whole(path, self._page)

    def _repr_html_(self) -> str:
        """In a frame of its own, it needs no extension and cannot disturb the rest of the page.

        The frame covers the line of text. An untrusted notebook removes the frame and the styles.
        """
        return (
            '<iframe title="NQEA Lab player" sandbox="allow-scripts allow-downloads allow-modals" '
            'style="display: block; position: relative; border: 0; width: 100%; '
            f'height: {_FRAME_PIXELS}px" srcdoc="{escape(self._page)}"></iframe>'
            '<p style="margin: -3em 0 0; height: 3em">The player shows only in a trusted notebook. '
            "Trust this one, or run the cell again.</p>"
        )


def play(results: Result | Mapping[str, Result]) -> Animation:
    """Play one result of ``solve``, or several by name, in a notebook or from ``.save(path)``.

    Several results must be of one instance. They climb side by side along their evaluations.
    """
    named = results if isinstance(results, Mapping) else {"This run": results}
    check_results(list(named.items()))
    lanes = lanes_of({str(name): result for name, result in named.items()})
    return Animation(report(PlayerInput(lanes, final=True)))


def check_results(named: Sequence[tuple[str, Any]], one_instance: bool = True) -> None:
    if not named:
        raise InputError("There is no result to show.")
    for name, result in named:
        if not isinstance(result, Result):
            advice = " For a Run, pass run.result()." if hasattr(result, "result") else ""
            raise TypeError(
                "Expected a Result, or a dict from names to results, but found "
                f"{type(result).__name__}.{advice}"
            )
        if one_instance and result.instance.fingerprint != named[0][1].instance.fingerprint:
            raise InputError(f"{name!r} is a run on another instance than {named[0][0]!r}.")
