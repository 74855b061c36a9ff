"""Runs on a Dask cluster, for experiments too large for one machine."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any, TypeVar

from nqea.errors import InputError
from nqea.experiments.execute.code import CODE
from nqea.experiments.execute.executor_errors import explained
from nqea.instances.instance import Instance
from nqea.words import counted

T = TypeVar("T")

_CONNECT_SECONDS = 10


class _ClusterExecutor(Executor):
    """Dask's executor, but an instance travels to the cluster once and not with every run."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)
        self._sent: dict[Instance, Any] = {}

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        remote = [self._send(arg) if isinstance(arg, Instance) else arg for arg in args]
        return self._executor.submit(fn, *remote, **kwargs)

    def _send(self, instance: Instance) -> Any:
        # Dask can repeat a task when a worker is lost, but it cannot bring back scattered data.
        if instance not in self._sent:
            self._sent[instance] = self._client.submit(_itself, instance, pure=False)
        return self._sent[instance]


def _itself(instance: Instance) -> Instance:
    return instance


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("A scheduler needs Dask: install nqea with its dask extra.") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    log = logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL)  # or a lost scheduler prints tracebacks before our message
    try:
        with client:
            executor = _ClusterExecutor(client)
            with explained(executor):
                _check_workers(client)
            yield executor
    finally:
        log.setLevel(level)


def _check_workers(client: Any) -> None:
    """Each run checks its worker too, but one that cannot even unpickle the run just dies."""

    def code_there() -> str | None:  # nested, so that Dask sends it whole and not by name
        try:
            from nqea.experiments.execute.code import CODE
        except ImportError:
            return None
        return CODE

    codes = client.run(code_there, on_error="return")
    if others := [worker for worker, code in codes.items() if code != CODE]:
        raise InputError(
            f"The cluster has {counted(len(others), 'worker')} with other nqea code or none, such "
            f"as {others[0]}. Install this version on the scheduler and every worker, and restart "
            "them."
        )
