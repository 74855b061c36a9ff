"""`hybrid` and its peers from PyPI behind one interface, each on one thread.

Time is the process's CPU time. Building a model and tuning it are off the clock.
"""

import math
import threading
from collections.abc import Callable
from itertools import count
from time import process_time
from typing import Any, NamedTuple

import dimod
import numpy as np
from dwave.samplers import SimulatedAnnealingSampler, TabuSampler
from ortools.sat.python import cp_model

import nqea
from benchmarks.collection import Case

Trace = list[tuple[float, float]]  # seconds and profit of each feasible solution
Solver = Callable[[int, float], Trace]  # from a seed and a time limit; stops at the best known

TUNING_RUNS, TUNING_SECONDS = 180, 0.1
_FINALS = ((12, 0.4), (3, 1.0))  # how many settings, and seconds for each
_TUNING_SEED = 1000  # apart from the seeds that are measured


def hybrid(case: Case) -> Solver:
    nqea.solve(case.instance, "hybrid", iterations=1)

    def solve(seed: int, limit: float) -> Trace:
        started, trace = process_time(), []
        run = nqea.Run(case.instance, "hybrid", seed=seed, time_limit=limit, target=case.best_known)
        while True:
            trace.append((process_time() - started, float(run.profit)))
            if not run.advance(1 + run.iteration // 8):
                return trace

    return solve


class Tuning(NamedTuple):
    """The energy is -profit + price · excess + penalty · (excess + slack)²."""

    slack: bool  # the textbook form, with no price; else there are no slack bits
    price: float  # in units of the greedy solution's profit / weight
    penalty: float  # in the same units, for each mean weight
    effort: float  # sweeps of one anneal, or tens of moves of one tabu search
    heat: float  # the first temperature, in mean item profits; or the tabu tenure / items
    cooling: float  # the first temperature over the last


_LOWEST, _HIGHEST = np.log([[0.8, 0.003, 10, 0.005, 1.5], [2.2, 3, 1000, 0.5, 100]])


def annealing(case: Case) -> Solver:
    def sample(model: Any, tuning: Tuning, unit: float, reads: int, seed: int) -> Any:
        hot = tuning.heat * unit
        return SimulatedAnnealingSampler().sample(
            model,
            num_reads=reads,
            num_sweeps=round(tuning.effort),
            beta_range=(1 / hot, tuning.cooling / hot),
            seed=seed,
        )

    return _tuned(case, sample)


def tabu(case: Case) -> Solver:
    def sample(model: Any, tuning: Tuning, unit: float, reads: int, seed: int) -> Any:
        return TabuSampler().sample(
            model,
            num_reads=reads,
            tenure=math.ceil(tuning.heat * case.instance.size),
            timeout=None,
            num_restarts=0,
            coefficient_z_first=round(10 * tuning.effort),
            lower_bound_z=0,
            seed=seed,
        )

    return _tuned(case, sample)


def _tuned(case: Case, sample: Callable[..., Any]) -> Solver:
    """Tune on this very instance, knowing its optimum.

    Random settings come first, then steps around the best of them, then longer runs of the best.
    """
    random, seeds = np.random.default_rng(0), count(_TUNING_SEED)

    def merit(tuning: Tuning, limit: float) -> float:
        trace = _sampling(case, sample, tuning, math.inf)(next(seeds), limit)
        gaps = [case.gap(profit) for seconds, profit in trace if seconds <= limit]
        # Every optimal read counts. Near misses guide the way, but a trap counts only once.
        return gaps.count(0) + sum((0.01 / (gap + 0.02)) ** 2 for gap in set(gaps) - {0})

    scored: list[tuple[float, Tuning]] = []
    for number in range(TUNING_RUNS):
        if number < TUNING_RUNS // 3:
            slack, logs = random.random() < 0.2, random.uniform(_LOWEST, _HIGHEST)
        else:
            best = sorted(scored, reverse=True)[random.integers(4)][1]
            slack, logs = best.slack, random.normal(np.log(best[1:]), (_HIGHEST - _LOWEST) / 12)
        tuning = Tuning(slack, *np.exp(np.clip(logs, _LOWEST, _HIGHEST)).tolist())
        scored.append((merit(tuning, TUNING_SECONDS), tuning))
    for finalists, limit in _FINALS:
        leaders = sorted(scored, reverse=True)[:finalists]
        scored = [(score + merit(tuning, limit), tuning) for score, tuning in leaders]
    return _sampling(case, sample, max(scored)[1], case.best_known)


def _sampling(case: Case, sample: Callable[..., Any], tuning: Tuning, target: float) -> Solver:
    instance = case.instance
    profits, weights = instance.profits.astype(float), instance.weights
    greedy = nqea.greedy(instance)
    rate = greedy.profit / greedy.weight
    bits = int(instance.capacity).bit_length() if tuning.slack else 0
    sizes = np.r_[weights, 2 ** np.arange(bits)]
    price, penalty = 0 if bits else tuning.price * rate, tuning.penalty * rate / weights.mean()
    energy = penalty * np.outer(sizes, sizes) - np.pad(profits, (0, bits))
    energy += np.diag((price - 2 * penalty * instance.capacity) * sizes)
    model = dimod.BinaryQuadraticModel(energy, "BINARY")

    def solve(seed: int, limit: float) -> Trace:
        trace: Trace = []
        spent, reads = 0.0, max(1, int(500 / tuning.effort))
        for batch in count():
            started = process_time()
            samples = sample(model, tuning, rate * weights.mean(), reads, 1000 * seed + batch)
            each = (process_time() - started) / reads
            x = samples.record.sample[:, np.argsort(list(samples.variables))[: instance.size]]
            earned = ((x @ profits) * x).sum(axis=1)
            # A read counts as soon as its share of the batch's time has passed.
            for read in np.flatnonzero(x @ weights <= instance.capacity):
                trace.append((spent + (read + 1) * each, earned[read]))
            spent += reads * each
            if spent >= limit or any(profit >= target for _, profit in trace):
                break
            reads = math.ceil(min(limit - spent, 0.25) / each)
        return trace

    return solve


def cp_sat(case: Case) -> Solver:
    """One variable an item for what it earns with the items before it (Glover's linearization)."""
    instance = case.instance
    pairs = np.tril(instance.profits + instance.profits.T, -1)
    model = cp_model.CpModel()
    x = [model.new_bool_var(f"x{item}") for item in range(instance.size)]
    dot = cp_model.LinearExpr.weighted_sum
    earned = [model.new_int_var(0, int(row.sum()), "") for row in pairs]
    for item, row in enumerate(pairs):
        model.add(earned[item] <= int(row.sum()) * x[item])
        model.add(earned[item] <= dot(x, row.tolist()))
    model.add(dot(x, instance.weights.tolist()) <= int(instance.capacity))
    model.maximize(dot(x, instance.item_profits.tolist()) + sum(earned))

    def solve(seed: int, limit: float) -> Trace:
        trace: Trace = []
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.random_seed = 1, seed
        # Of the seven models and settings tried on one worker, these did best overall.
        solver.parameters.cp_model_presolve, solver.parameters.linearization_level = False, 2
        solver.parameters.search_branching = cp_model.LP_SEARCH

        class Listener(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                seconds = process_time() - started
                profit = instance.profit_of(np.flatnonzero([self.value(bit) for bit in x]))
                trace.append((seconds, float(profit)))
                if profit >= case.best_known:
                    self.stop_search()

        search = threading.Thread(target=solver.solve, args=(model, Listener()))
        started = process_time()
        search.start()
        while search.is_alive():
            search.join(0.05)
            if process_time() - started >= limit:
                solver.stop_search()
        return trace

    return solve


SOLVERS = {"hybrid": hybrid, "annealing": annealing, "tabu": tabu, "CP-SAT": cp_sat}
