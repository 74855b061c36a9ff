"""Tunes on made-up runs and a made-up clock, so that they take no time and never vary."""

import math
from concurrent.futures import Executor, Future
from unittest.mock import patch

import numpy as np

from nqea.experiments.execute import pool
from nqea.experiments.execute.outcome import RunOutcome
from nqea.experiments.tuning import tuner
from nqea.experiments.tuning.tune import tune


class SimulatedRuns(Executor):
    """Gaps are skewed, often tied, and scaled by ``effect(options)``. A run takes one second."""

    threads = 1

    def __init__(self, seed, effect=lambda options: 1):
        self.random, self.effect, self.calls = np.random.default_rng(seed), effect, []

    def submit(self, fn, instance, algorithm, options, seed, *rest):
        lost = math.floor(self.random.lognormal() * self.effect(options)) * instance.size
        profit = instance.total_profit_units * 2 - lost
        outcome = RunOutcome(profit, 0, 1, 1, 1, "iterations", np.array([[0, 1, 0, profit]]))

        def taken():
            self.calls.append((instance, options, seed))
            return outcome

        future = Future()
        future.set_result(outcome)
        future.result = taken
        return future

    def tune(self, instances, time_limit, **arguments):
        def clock():
            return len(self.calls)

        with patch.object(tuner, "monotonic", clock), patch.object(pool, "monotonic", clock):
            return tune(instances, time_limit=time_limit, executor=self, **arguments)
