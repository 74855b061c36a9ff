"""NQEA Lab: a quantum-inspired evolutionary algorithm for the Quadratic Knapsack Problem.

The names in ``__all__`` are the public interface. Everything in the submodules is internal.
They load on first use, so that ``nqea --help`` does not wait for numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nqea.baselines.greedy import greedy as greedy
    from nqea.errors import InputError as InputError
    from nqea.errors import InstanceError as InstanceError
    from nqea.errors import OptionError as OptionError
    from nqea.exact.prove import solve_exact as solve_exact
    from nqea.experiments.compare import compare as compare
    from nqea.experiments.files import load_experiment as load_experiment
    from nqea.experiments.ioh import write_ioh as write_ioh
    from nqea.experiments.judge.from_table import summary as summary
    from nqea.experiments.judge.from_table import verdict as verdict
    from nqea.experiments.tuning.tune import tune as tune
    from nqea.files.read import read_instance as read_instance
    from nqea.files.recipes import from_recipe as from_recipe
    from nqea.files.write import write_instance as write_instance
    from nqea.instances.instance import Instance as Instance
    from nqea.instances.pisinger import generate as generate
    from nqea.plots.play import play as play
    from nqea.plots.plot import plot as plot
    from nqea.running.start import solve as solve
    from nqea.solver.array_operators import no1 as no1
    from nqea.solver.array_operators import no2 as no2
    from nqea.solver.array_operators import no3 as no3
    from nqea.solver.array_operators import observe as observe
    from nqea.solver.result import Result as Result
    from nqea.solver.run import Run as Run
    from nqea.solver.run_file import load_run as load_run
    from nqea.solver.run_file import save_run as save_run

__version__ = "1.0.0"

_HOMES = {
    "InputError": "errors",
    "InstanceError": "errors",
    "OptionError": "errors",
    "Instance": "instances.instance",
    "generate": "instances.pisinger",
    "from_recipe": "files.recipes",
    "read_instance": "files.read",
    "write_instance": "files.write",
    "greedy": "baselines.greedy",
    "solve": "running.start",
    "Run": "solver.run",
    "Result": "solver.result",
    "save_run": "solver.run_file",
    "load_run": "solver.run_file",
    "solve_exact": "exact.prove",
    "compare": "experiments.compare",
    "load_experiment": "experiments.files",
    "plot": "plots.plot",
    "play": "plots.play",
    "summary": "experiments.judge.from_table",
    "verdict": "experiments.judge.from_table",
    "write_ioh": "experiments.ioh",
    "tune": "experiments.tuning.tune",
    "observe": "solver.array_operators",
    "no1": "solver.array_operators",
    "no2": "solver.array_operators",
    "no3": "solver.array_operators",
}

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'nqea' has no attribute {name!r}")
    return getattr(import_module(f"nqea.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
