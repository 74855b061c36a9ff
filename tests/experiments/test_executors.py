import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pandas as pd
import pytest

import nqea
from nqea.experiments.execute import cluster, code, outcome
from nqea.experiments.execute.pool import Pool

INSTANCES = nqea.generate(40, index=1), nqea.generate(30, density=50, index=3)
MIXED = {
    "NQEA": {},
    "rival": {"algorithm": "genetic"},
    "mine": {"algorithm": lambda problem, rng: problem.evaluate(rng.random(problem.size) < 0.5)},
}


def table(executor, configurations=MIXED, **more):
    runs = nqea.compare(INSTANCES, configurations, 3, executor, iterations=30, **more)
    return runs.drop(columns="seconds")


@pytest.mark.slow
def test_threads_and_processes_give_the_same_table_and_the_same_errors():
    with ThreadPoolExecutor(1) as one_thread:
        expected = table(one_thread)
    lock = threading.Lock()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as processes:
        for executor in (None, Pool(8).client(), processes):
            pd.testing.assert_frame_equal(table(executor), expected)
        for function, message in (
            (lambda problem, rng: 1 / 0, "'mine' failed with seed 0 .* ZeroDivisionError"),
            (lambda problem, rng: lock, "'mine': its function cannot be sent"),
            (lambda problem, rng: os._exit(1), "were lost. Stopped after 0 of 6 runs"),
        ):
            with pytest.raises(nqea.InputError, match=message):
                table(processes, {"mine": {"algorithm": function}})


@pytest.mark.slow
def test_a_cluster_gives_the_same_table_refuses_other_code_and_may_be_lost(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 2)
    expected, checkpoint = table(None), tmp_path / "checkpoint"
    local = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    )
    with local, cluster.cluster_executor(local.scheduler_address) as executor:
        pd.testing.assert_frame_equal(table(executor, checkpoint=checkpoint), expected)

        with distributed.Client(local, set_as_default=False) as client:
            client.run(lambda: [setattr(module, "CODE", "edited") for module in (code, outcome)])
            with pytest.raises(nqea.InputError, match=r"has other nqea code \(edited\)"):
                table(client.get_executor())
        with pytest.raises(nqea.InputError, match="1 worker with other nqea code"):
            cluster.cluster_executor(local.scheduler_address).__enter__()

        local.close()
        more = MIXED | {"literal": {"preset": "literal"}}
        with pytest.raises(nqea.InputError, match=r"lost. Stopped after 18 of 24 runs. The same"):
            table(executor, more, checkpoint=checkpoint)
