"""A run of NQEA whose caller owns the loop."""

import math
import threading
from dataclasses import replace
from fractions import Fraction
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.errors import OptionError
from nqea.instances.instance import Instance
from nqea.instances.units import Number, exact_units, from_units
from nqea.kernels.problem import problem_of
from nqea.kernels.solution import solution_of
from nqea.solver import elite, hybrid, loop
from nqea.solver.interpreted import interpreted
from nqea.solver.options import MOST_STAGES, NQEA, OPTIONS, Option
from nqea.solver.own_code import Function, checked_operators, name_of
from nqea.solver.own_operators import stand_ins
from nqea.solver.own_schedules import asked, state_of
from nqea.solver.recorder import new_recorder, record_now
from nqea.solver.result import Change, Result
from nqea.solver.schedule import SCHEDULED, Progress, stage_start, stages_of
from nqea.solver.settings import Settings, checked, resolve
from nqea.solver.state import Rules, new_search, rules_of
from nqea.solver.timeline import read_timeline

_UNREACHABLE = 2**63 - 1
_CHUNK_SECONDS = 0.02  # how long a kernel may keep the clock and Ctrl-C waiting


def check_instance(given: Any) -> None:
    if not isinstance(given, Instance):
        raise TypeError(f"Expected an nqea.Instance, not {type(given).__name__}.")


class Run:
    """One search, advanced by any number of iterations at a time and inspected in between.

    Takes the options of ``solve``. A seed gives one run, however it is cut into calls and
    whichever threads make them; only a time limit makes it depend on the machine.
    """

    _keeps_trials = True

    def __init__(self, instance: Instance, preset: str = "paper", **options: Any) -> None:
        check_instance(instance)
        if options.pop("algorithm", NQEA) != NQEA:
            raise OptionError("A Run is NQEA's. nqea.solve takes any algorithm.")
        operators = options.pop("operators", None)
        self.instance = instance
        self.settings = self._first_settings = resolve(preset, **options)
        self._operators = checked_operators(operators, self.settings)
        self._changes: list[Change] = []
        self._seconds = 0.0
        self._lock = threading.RLock()
        self._problem = problem_of(instance)
        self._recorder = new_recorder(instance.size)
        if self.settings.local_search:
            hybrid.compile_for(self._problem, self.settings)
            started = perf_counter()
            self._search = new_search(self._problem, self.settings, self._keeps_trials)
            self._latest_rules = rules = self._rules()
            self._advance = hybrid.begin(self._problem, self._search, rules, self._recorder)
            self._seconds = perf_counter() - started
        else:
            self._search = new_search(self._problem, self.settings, self._keeps_trials)
            self._latest_rules = rules = self._rules()
            own = stand_ins(self._operators, instance, self._search, self.settings.seed)
            advance = interpreted(loop.advance, own)
            if places := self.settings.elite_size:
                members = elite.new_elite(self._problem, places)
                advance = partial(interpreted(elite.advance, own), members)
            self._advance = partial(advance, self._problem, self._search)
            self._advance(rules, self._recorder, 0)  # compile and begin, off the clock
        if _functions_of(self.settings):
            state_of(self._search, 0)  # that too

    @property
    def iteration(self) -> int:
        """The number of iterations done."""
        return int(self._search.iteration[0])

    @property
    def profit(self) -> Number:
        """The best profit so far."""
        return from_units(self._search.best.profit[0], self.instance.profit_decimals)

    @property
    def evaluations(self) -> int:
        """The number of solutions valued so far."""
        return int(self._search.tried.sum())

    @property
    def seconds(self) -> float:
        """The time spent searching."""
        return self._seconds

    @property
    def probabilities(self) -> NDArray[np.float64]:
        """Each qubit's P(1) now, in the user's item order."""
        return np.sin(self._search.angles[np.argsort(self._problem.order)]) ** 2

    @property
    def stop_reason(self) -> str | None:
        """Why the run is over, or None if it can go on."""
        settings, rules = self.settings, self._rules()
        if loop.reached_target(self._search, rules):
            return "target"
        if loop.has_settled(self._search, rules):
            return "settled"
        if settings.iterations is not None and self.iteration >= settings.iterations:
            return "iterations"
        if settings.time_limit is not None and self._seconds >= settings.time_limit:
            return "time_limit"
        return None

    def advance(self, iterations: int | None = 1, *, seconds: float | None = None) -> int:
        """Do up to ``iterations`` (None: all), for about ``seconds`` at most. Returns how many."""
        count = Option("iterations", "", "whole", None, "", high=_UNREACHABLE)
        wanted = _UNREACHABLE if iterations is None else count.checked(iterations)
        with self._lock:
            first = self.iteration
            pause_at = math.inf if seconds is None else self._seconds + seconds
            while (left := wanted - (self.iteration - first)) and self.stop_reason is None:
                chunk = min(left, self._chunk(pause_at))
                started = perf_counter()
                self._iterate(chunk)
                self._seconds += perf_counter() - started
                if self._seconds >= pause_at:
                    break
            return self.iteration - first

    def change(self, **options: Any) -> None:
        """Give options new values from the next iteration on, and record that."""
        values = checked(options)
        with self._lock:
            new = {
                name: value
                for name, value in values.items()
                if value != getattr(self.settings, name)
            }
            for name in new:
                if not OPTIONS[name].live:
                    raise OptionError(f"{name} cannot change during a run; start a new one.")
            for name, value in new.items():
                self._note(Change(self.iteration, name, getattr(self.settings, name), value))
            self.settings = replace(self.settings, **new)

    def result(self) -> Result:
        """A copy of everything found and recorded so far."""
        with self._lock:
            full_strides, since = divmod(self.iteration, int(self._recorder.stride[0]))
            rows = full_strides + 1
            if since:  # only a long run can stand between rows, so no other compiles this
                rows = record_now(self._search, self._latest_rules, self._recorder)
            own = self._operators | _functions_of(self._first_settings)
            own |= {each.option: each.after for each in self._changes if callable(each.after)}
            return Result(
                **vars(solution_of(self.instance, self._search.best)),
                iterations=self.iteration,
                evaluations=self.evaluations,
                seconds=self._seconds,
                stop_reason=self.stop_reason,
                instance=self.instance,
                settings=self._first_settings,
                changes=tuple(self._changes),
                _timeline=read_timeline(self.instance, self._recorder, rows, self._search.log),
                operators={name: name_of(each) for name, each in own.items()},
            )

    def _iterate(self, count: int) -> None:
        """Within one stage. A function's value holds for one call of the compiled loop."""
        search, rules, functions = self._search, self._rules(), _functions_of(self.settings)
        if not self.settings.learning:
            functions.pop("learning_rate", None)
        if not functions:
            self._latest_rules = rules
            self._advance(rules, self._recorder, count)
            return
        first, planned, by_time = self.iteration, self.settings.iterations, float(self._progress())
        for done in range(first, first + count):
            if loop.reached_target(search, rules) or loop.has_settled(search, rules):
                break
            state = state_of(search, done / planned if planned else by_time)
            values: Any = {name: asked(name, each, state) for name, each in functions.items()}
            self._latest_rules = rules = rules._replace(**values)
            if not done:
                record_now(search, rules, self._recorder)  # the first row has the first values
            self._advance(rules, self._recorder, 1)

    def _note(self, change: Change) -> None:
        """Keep one entry for an option that is moved again before the next iteration."""
        for earlier in reversed(self._changes):
            if earlier.iteration != change.iteration:
                break
            if earlier.option == change.option:
                self._changes.remove(earlier)
                change = change._replace(before=earlier.before)
                break
        if change.before != change.after:
            self._changes.append(change)

    def _progress(self) -> Progress:
        iterations, time_limit = self.settings.iterations, self.settings.time_limit
        if iterations:
            return Fraction(self.iteration, iterations)
        return self._seconds / time_limit if time_limit else 0

    def _rules(self) -> Rules:
        target = _UNREACHABLE
        if self.settings.target is not None:
            units = exact_units(self.settings.target, self.instance.profit_decimals)
            target = min(math.ceil(units), target)
        return rules_of(self.settings, self._progress(), target)

    def _chunk(self, pause_at: float) -> int:
        """How many iterations one kernel call may do: never past a stage, and not for long."""
        iterations, time_limit = self.settings.iterations, self.settings.time_limit
        counts = {len(stages_of(getattr(self.settings, name))) for name in SCHEDULED}
        seconds = min(_CHUNK_SECONDS, pause_at - self._seconds)
        if time_limit is not None:
            finest = max(counts) if all(counts) else MOST_STAGES  # a function has no stages
            seconds = min(seconds, time_limit - self._seconds, time_limit / (10 * finest))
        chunk = int(self.iteration * seconds / self._seconds) if self._seconds else 0
        chunk = max(1, min(chunk, 8 * self.iteration))
        if iterations is None:
            return chunk
        done = self.iteration
        ends = [stage_start(n * done // iterations + 1, n, iterations) for n in counts if n]
        return min(chunk, min(ends, default=iterations) - done)


def _functions_of(settings: Settings) -> dict[str, Function]:
    return {name: given for name in SCHEDULED if callable(given := getattr(settings, name))}
