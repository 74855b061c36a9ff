"""The one way to run any algorithm: ``solve``, ``compare`` and the app start their runs here."""

from collections.abc import Callable, Sequence
from typing import Any

from nqea.errors import OptionError
from nqea.instances.instance import Instance
from nqea.running.algorithms import ALGORITHMS, NQEA, checked_options, defaults_of
from nqea.running.budget import budget_of
from nqea.running.counted_run import CountedRun
from nqea.running.own_algorithm import checked_keywords
from nqea.running.own_run import OwnRun
from nqea.running.rival_run import RivalRun
from nqea.solver.options import OPTIONS
from nqea.solver.result import Result
from nqea.solver.run import Run, check_instance
from nqea.solver.schedule import Schedule

AnyRun = Run | CountedRun
NameOrFunction = str | Callable[..., Any]


class _RunWithoutTrials(Run):
    _keeps_trials = False


def solve(
    instance: Instance,
    preset: str = "paper",
    seed: int = 0,
    iterations: int | None = None,
    no1_share: Schedule | Sequence[float] | None = None,
    learning_rate: Schedule | Sequence[float] | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    *,
    algorithm: NameOrFunction = NQEA,
    **options: Any,
) -> Result:
    """Run NQEA until a stopping rule fires. An option left out takes the preset's value.

    ``no1_share`` and ``learning_rate`` (in radians) each take one value, a list of up to 100 equal
    stages, or a function. That is called before each iteration with a ``state``, which has
    ``iteration``, ``progress``, ``stalled``, ``entropy``, ``settled_share``, and each operator's
    ``trials`` and ``gains``, as in ``state.gains["no1"]``.

    With ``time_limit`` and no ``iterations``, the run uses the whole time and the stages divide it.
    A run stops at a known value only when ``target`` asks for it. ``nqea solve --help`` lists the
    other ``options``.

    ``operators={"no2": my_no2}`` puts your functions in the places of "observe", "no1", "no2" or
    "no3". Each is called as ``nqea.observe``, ``nqea.no1``, ``nqea.no2`` or ``nqea.no3`` is.

    ``algorithm`` runs a rival instead, such as "genetic", "qea" or "pbil", or a function of your
    own (see ``compare``). It takes its own options, and makes 1 + 21 × ``iterations`` evaluations,
    so it gives the run that ``compare`` gives for that seed.
    """
    named = {
        "preset": None if preset == "paper" else preset,
        "iterations": iterations,
        "no1_share": no1_share,
        "learning_rate": learning_rate,
        "time_limit": time_limit,
        "target": target,
    }
    given = {name: value for name, value in named.items() if value is not None}
    run = start(instance, algorithm, seed, **given, **options)
    run.advance(None)
    return run.result()


def start(
    instance: Instance, algorithm: NameOrFunction = NQEA, seed: int = 0, **options: Any
) -> AnyRun:
    """A recording run with the options of ``solve``, to be advanced in slices from any thread.

    A user's function cannot be paused, so its first slice is its whole run.
    """
    check_instance(instance)
    seed = OPTIONS["seed"].checked(0 if seed is None else seed)
    if algorithm in (NQEA, None):
        if callable(preset := options.get("preset")) or preset in list(ALGORITHMS):
            raise OptionError(f"{preset!r:.40} is not a preset. Give it as the algorithm instead.")
        operators = options.pop("operators", None)
        return Run(instance, seed=seed, operators=operators, **checked_options(NQEA, options))
    iterations = options.pop("iterations", None)
    if iterations is None and options.get("time_limit") is None:
        iterations = OPTIONS["iterations"].default
    budget = None if iterations is None else budget_of(OPTIONS["iterations"].checked(iterations))
    if callable(algorithm):
        options = checked_keywords(algorithm, options)
    else:
        options = checked_options(algorithm, options)
        options = defaults_of(algorithm) | options
    return open_run(instance, algorithm, seed, budget, options, recording=True)


def open_run(
    instance: Instance,
    algorithm: NameOrFunction,
    seed: int,
    budget: int | None,
    options: dict[str, Any],
    recording: bool,
) -> AnyRun:
    """A run from checked options.

    NQEA has its limit among its options. Even where it is not ``recording``, it keeps a history.
    """
    if algorithm == NQEA:
        return (Run if recording else _RunWithoutTrials)(instance, seed=seed, **options)
    kind = OwnRun if callable(algorithm) else RivalRun
    return kind(instance, algorithm, seed, budget, options, recording)
