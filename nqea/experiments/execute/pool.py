"""A fixed number of threads that any number of clients share fairly.

Each client has its own queue, and the clients take turns. A ``Sliced`` function gives up its
thread between slices, so that even a run of many minutes keeps nobody else waiting. The jobs
of a client that is away wait, and go on where they were when it is back.
"""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Executor, Future
from concurrent.futures import wait as wait_for
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from time import monotonic
from typing import Any, Generic, NamedTuple, TypeVar

T = TypeVar("T")

_NICENESS = 5
_AWAY_POLL_SECONDS = 0.2
_ASLEEP_SECONDS = 10  # a clock that nobody has read for this long was on a sleeping machine


@dataclass(frozen=True)
class Sliced(Generic[T]):
    """A function written as a generator that yields wherever it may be paused."""

    steps: Callable[..., Generator[None, None, T]]

    def __call__(self, *args: Any, **kwargs: Any) -> T:
        steps = self.steps(*args, **kwargs)
        try:
            while True:
                next(steps)
        except StopIteration as end:
            return end.value


class _Job(NamedTuple):
    # The future stays pending until the job ends, so that it can be cancelled between slices.
    future: Future
    steps: Generator[None, None, Any]


class Pool:
    """Threads start when there is work and end when there is none."""

    def __init__(self, threads: int | None = None) -> None:
        self.threads = threads or cores()
        self._lock = threading.Condition()
        self._turns: dict[Client, deque[_Job]] = {}  # clients with waiting jobs, the next one first
        self._working = 0

    def client(self, is_away: Callable[[], bool] = lambda: False) -> "Client":
        return Client(self, is_away)

    def enqueue(self, client: "Client", job: _Job) -> None:
        with self._lock:
            self._turns.setdefault(client, deque()).append(job)
            self._lock.notify()
            if self._working < self.threads:
                threading.Thread(target=self._work, name="nqea-pool", daemon=True).start()
                self._working += 1

    def _work(self) -> None:
        _give_way()
        paused = None
        while turn := self._next_turn(paused):
            paused = turn if _take_step(turn[1]) else None

    def _next_turn(self, paused: "tuple[Client, _Job] | None") -> "tuple[Client, _Job] | None":
        with self._lock:
            if paused:  # it goes before its client's new jobs, so few runs are in memory at once
                self._turns.setdefault(paused[0], deque()).appendleft(paused[1])
            while not (client := next((each for each in self._turns if not each.is_away()), None)):
                if not self._turns:
                    self._working -= 1
                    return None
                self._lock.wait(_AWAY_POLL_SECONDS)
            jobs = self._turns.pop(client)
            job = jobs.popleft()
            if jobs:
                self._turns[client] = jobs
            return client, job


class Client(Executor):
    """One client's executor. Shutting it down leaves the pool to the others."""

    def __init__(self, pool: Pool, is_away: Callable[[], bool]) -> None:
        self.threads, self.is_away = pool.threads, is_away
        self._pool = pool
        self._unfinished: set[Future] = set()
        self._last_reading = monotonic(), 0.0

    def clock(self) -> float:
        """Seconds that stand still while the client is away. Read it several times a second."""
        (then, seconds), now = self._last_reading, monotonic()
        if not self.is_away() and now - then < _ASLEEP_SECONDS:
            seconds += now - then
        self._last_reading = now, seconds
        return seconds

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        self._unfinished.add(future)
        future.add_done_callback(self._unfinished.discard)
        self._pool.enqueue(self, _Job(future, _in_steps(fn, args, kwargs)))
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        futures = self._unfinished.copy()
        if cancel_futures:
            for future in futures:
                future.cancel()
        if wait:
            wait_for(futures)


def clock_of(executor: Executor | None) -> Callable[[], float]:
    return executor.clock if isinstance(executor, Client) else monotonic


def cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _in_steps(fn: Callable[..., T], args: tuple, kwargs: dict) -> Generator[None, None, T]:
    if isinstance(fn, Sliced):
        return (yield from fn.steps(*args, **kwargs))
    return fn(*args, **kwargs)


def _take_step(job: _Job) -> bool:
    """Returns whether the job goes on."""
    settle: Callable[[], None] | None = None
    try:
        if not job.future.cancelled():
            next(job.steps)
            return True
    except StopIteration as end:
        settle = partial(job.future.set_result, end.value)
    except BaseException as error:
        settle = partial(job.future.set_exception, error)
    if job.future.set_running_or_notify_cancel() and settle:
        settle()
    return False


def _give_way() -> None:
    """Let live runs go first. Only on Linux is priority a thread's own, not the process's."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(_NICENESS)


SHARED = Pool()
