import threading
import time

import pytest

from nqea.experiments.execute.pool import Pool, Sliced
from tests.waiting import wait_until


@Sliced
def endless(log, name):
    while True:
        log.append(name)
        time.sleep(0.001)
        yield


def test_a_newcomer_waits_for_neither_a_queue_nor_a_long_job():
    pool, log = Pool(1), []
    hog = pool.client()
    for number in range(100):
        hog.submit(endless, log, number)
    assert pool.client().submit(sum, [1, 2]).result(timeout=20) == 3
    hog.shutdown(cancel_futures=True)
    assert set(log) == {0}  # a client finishes what it began before it begins more


def test_lanes_get_equal_turns_whatever_they_submit():
    pool, log, gate = Pool(1), [], threading.Event()
    many, few = pool.client(), pool.client()
    pool.client().submit(gate.wait)
    for _ in range(50):
        many.submit(log.append, "many")
    for _ in range(5):
        few.submit(log.append, "few")
    gate.set()
    many.shutdown()
    assert log[:10] == ["many", "few"] * 5
    assert len(log) == 55


def test_threads_are_bounded_across_lanes():
    pool, meeting, threads = Pool(2), threading.Barrier(2), set()

    def meet():
        threads.add(threading.get_ident())
        meeting.wait(timeout=20)
        gate.wait()

    gate = threading.Event()
    futures = [pool.client().submit(meet) for _ in range(20)]
    gate.set()
    for future in futures:
        future.result(timeout=20)
    assert len(threads) == 2


def test_cancelling_stops_a_job_that_has_begun():
    log = []
    with (pool := Pool(1)).client() as client:
        future = client.submit(endless, log, 0)
        wait_until(lambda: log)
        assert future.cancel()
        steps = client.submit(len, log).result(timeout=20)
        wait_until(lambda: not pool._working)
        assert len(log) == steps


def test_an_error_reaches_its_caller_and_spares_the_thread():
    client = Pool(1).client()
    with pytest.raises(ZeroDivisionError):
        client.submit(divmod, 1, 0).result(timeout=20)
    assert client.submit(divmod, 7, 2).result(timeout=20) == (3, 1)


def test_the_jobs_and_the_clock_of_a_client_that_is_away_wait_for_it():
    pool, away = Pool(1), threading.Event()
    client = pool.client(away.is_set)
    away.set()
    waiting, before = client.submit(sum, [1, 2]), client.clock()
    assert pool.client().submit(sum, [3, 4]).result(timeout=20) == 7
    assert (waiting.done(), client.clock()) == (False, before)
    away.clear()
    assert waiting.result(timeout=20) == 3
    assert client.clock() > before


def test_a_clients_clock_leaves_out_a_sleep_of_the_machine(monkeypatch):
    monkeypatch.setattr("nqea.experiments.execute.pool.monotonic", iter([0, 1, 601, 603]).__next__)
    client = Pool(1).client()
    assert [client.clock() for _ in range(3)] == [1, 1, 3]
