"""What it means when an executor in other processes, or on other machines, fails."""

from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ThreadPoolExecutor
from contextlib import contextmanager

from nqea.errors import InputError
from nqea.experiments.execute.pool import Client

_DASK_LOSSES = ("ClosedClientError", "CommClosedError", "KilledWorker")  # Dask is optional


class ExecutorLost(InputError):
    """The runs were cut off through no fault of their own, so the experiment can resume."""


@contextmanager
def explained(executor: Executor) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if isinstance(error, InputError) or isinstance(executor, Client | ThreadPoolExecutor):
            raise
        kind = type(error).__name__
        if isinstance(error, BrokenExecutor | CancelledError) or kind in _DASK_LOSSES:
            raise ExecutorLost("The scheduler or its workers were lost.") from error
        raise InputError(
            "A worker could not do a run. The usual cause is other code: the scheduler and every "
            f"worker need the same version of nqea as this machine. It said: {kind}: {error}"
        ) from error
