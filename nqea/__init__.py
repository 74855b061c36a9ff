"""NQEA Lab: a quantum-inspired evolutionary algorithm for the Quadratic Knapsack Problem.

The names in ``__all__`` are the public interface. Everything in the submodules is internal.
They load on first use, so that the app and ``nqea --help`` do not wait for numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nqea.baselines.greedy import greedy
    from nqea.errors import InstanceError, OptionError
    from nqea.instances.instance import Instance
    from nqea.instances.pisinger import generate
    from nqea.solver.result import Result
    from nqea.solver.run import Run
    from nqea.solver.solve import solve

_HOMES = {
    "Instance": "nqea.instances.instance",
    "InstanceError": "nqea.errors",
    "OptionError": "nqea.errors",
    "generate": "nqea.instances.pisinger",
    "read_instance": "nqea.instances.read",
    "write_instance": "nqea.instances.write",
    "Result": "nqea.solver.result",
    "Run": "nqea.solver.run",
    "solve": "nqea.solver.solve",
    "greedy": "nqea.baselines.greedy",
    "solve_exact": "nqea.solver.prove",
    "compare": "nqea.experiments.compare",
}

__all__ = [
    "Instance",
    "InstanceError",
    "OptionError",
    "Result",
    "Run",
    "generate",
    "greedy",
    "solve",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'nqea' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)
