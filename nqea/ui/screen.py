"""What the Run page's player is given for a tab's workspace."""

from typing import Any

from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.scene import lanes_of
from nqea.solver.result import Result, timeline_of
from nqea.solver.rewind import result_until
from nqea.ui.live_run import LiveRun
from nqea.ui.proof_search import search_of
from nqea.ui.typical import Typical
from nqea.ui.workspace import Workspace


def player_input(space: Workspace, until_head: bool = False) -> PlayerInput:
    """The whole record, or the part that has been played. The run must have results."""
    run, typicals, shown = space.run, space.typicals, space.map
    more = run.described and any(map(Typical.expects_more, typicals, run.results))
    spreads = [typical.spread if run.described else None for typical in typicals]
    proof, seen = (
        search_of(space.instance).proof,
        max(space.best.profit, shown.seen if shown else 0),
    )
    shared: dict[str, Any] = {"proof": proof, "seen": seen, "log_iterations": space.log_iterations}
    if run.raced and run.by_evaluations:
        shared["evaluations"] = min(run.planned, 2 * max(r.evaluations for r in run.results))
    elif not (run.raced or run.by_evaluations):
        before = space.typical_before
        shared |= {"typical": spreads[0], "typical_before": before and before.spread}
        shared["earlier"] = space.earlier
    results = [_until_head(run, each) if until_head else each for each in run.results]
    seeds = {n: s.best_profit[:, -1] for n, s in zip(run.names, spreads, strict=True) if s}
    without = space.typical_without
    part, cell = None, None
    if shown and not until_head:
        part, cell = shown.part(proof, seen), shown.cell_of(space.settings)
        if cell is None:
            part["note"] += " The sliders stand between the map's cells."
    return PlayerInput(
        lanes_of(dict(zip(run.names, results, strict=True)), run.by_evaluations, **shared),
        run.raced,
        {} if more else seeds,
        without.best_profit[:, -1] if without else None,
        more and not until_head,
        space.log_gap,
        space.presenting,
        part,
        cell,
    )


def _until_head(run: LiveRun, result: Result) -> Result:
    columns, head = timeline_of(result).columns, run.head
    if run.by_evaluations:
        head = int(columns["iteration"][columns["evaluations"] <= head].max(initial=0))
    return result_until(result, head)
