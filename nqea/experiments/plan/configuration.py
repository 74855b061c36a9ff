"""A configuration: an algorithm with some of its options set, under a name."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

from nqea.errors import OptionError
from nqea.running.algorithms import ALGORITHMS, FUNCTION, NQEA
from nqea.running.own_algorithm import OwnAlgorithm, check_call
from nqea.solver.option_text import describe, spell
from nqea.solver.options import OPTIONS
from nqea.solver.settings import Settings, resolve

OptionValues = dict[str, Any]  # options by name, with "algorithm" among them unless it is NQEA


def evaluations_an_iteration(settings: Settings) -> int:
    """Each trial, its child if it always has one, and the observation of the qubits themselves."""
    return settings.trials * (2 if settings.crossover == "always" else 1) + 1


PAPER_PACE = evaluations_an_iteration(resolve("paper"))


def budget_of(iterations: int) -> int:
    """The evaluations that the `paper` preset makes in this many iterations."""
    return 1 + iterations * PAPER_PACE


@dataclass(frozen=True)
class Configuration:
    """Make one with ``configuration_from``. ``options`` holds only those that were set."""

    name: str
    algorithm: str
    options: dict[str, Any]
    function: Callable[..., Any] | None = None  # given exactly when the algorithm is FUNCTION

    def as_given(self) -> OptionValues:
        """As a user would write it."""
        if self.function is not None:
            return {"algorithm": self.function} | self.options
        named = {} if self.algorithm == NQEA else {"algorithm": self.algorithm}
        return named | {name: compact(value) for name, value in self.options.items()}

    def values(self) -> dict[str, Any]:
        """The value of every option, set or not."""
        if self.algorithm == FUNCTION:
            return self.options
        declared = ALGORITHMS[self.algorithm].options
        if self.algorithm != NQEA:
            return {name: option.default for name, option in declared.items()} | self.options
        settings = asdict(resolve(**self.options))
        return {name: settings[name] for name in declared}

    def within(self, iterations: int) -> dict[str, Any]:
        """The options of a run on the budget of this many iterations, unless it has its own limit.

        Local search values thousands of solutions a trial, so it gets the iterations themselves.
        """
        budget = None if self.has_own_limit else budget_of(iterations)
        if self.function is not None:
            function = partial(self.function, **_keywords(self.options))
            own, time_limit = OwnAlgorithm(self.name, function), self.options.get("time_limit")
            return {"own": own, "budget": budget, "time_limit": time_limit}
        if self.algorithm != NQEA:
            return self.values() | {"budget": budget}
        if self.has_own_limit:
            return self.values()
        settings = resolve(**self.options)
        pace = PAPER_PACE if settings.local_search else evaluations_an_iteration(settings)
        return self.values() | {"iterations": iterations * PAPER_PACE // pace}

    @property
    def has_own_limit(self) -> bool:
        counts_iterations = self.algorithm == NQEA and "iterations" in self.options
        return counts_iterations or "time_limit" in self.options


def configuration_from(name: str, given: Mapping[str, Any]) -> Configuration:
    if not isinstance(name, str) or not name.strip():
        raise OptionError(f"A configuration is named {name!r}; expected some text.")
    if not isinstance(given, Mapping):
        example = ', such as {"algorithm": function}' if callable(given) else ""
        raise OptionError(
            f"Configuration {name!r} is {given!r}; expected a dict of options{example}."
        )
    options = {option: value for option, value in given.items() if value is not None}
    algorithm = options.pop("algorithm", NQEA)
    try:
        if "seed" in options:
            raise OptionError("seeds belong to the whole experiment, not to one configuration.")
        if callable(algorithm):
            return Configuration(name, FUNCTION, _checked_for(algorithm, given), algorithm)
        return Configuration(name, algorithm, _checked(algorithm, options))
    except OptionError as error:
        raise OptionError(f"Configuration {name!r}: {error}") from None


def described(algorithm: str, options: OptionValues) -> str:
    """A few words for each option, such as "NO1 70 %, Δθ 0.01π"."""
    if algorithm == FUNCTION:
        return ", ".join(f"{name} {_brief(value)}" for name, value in options.items())
    declared = ALGORITHMS[algorithm].options
    return ", ".join(
        describe(name, declared[name].checked(value))
        if algorithm == NQEA
        else f"{declared[name].label.lower()} {spell(declared[name], value)}"
        for name, value in options.items()
    )


def compact(value: Any) -> Any:
    """One share in place of five equal ones."""
    return value[0] if isinstance(value, tuple) and len(set(value)) == 1 else value


def _checked(algorithm: Any, options: OptionValues) -> dict[str, Any]:
    if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
        raise OptionError(
            f"algorithm is {algorithm!r}; expected one of {', '.join(ALGORITHMS)}, "
            "or, in Python, a function."
        )
    declared = ALGORITHMS[algorithm].options
    for name in options:
        if name not in declared:
            raise OptionError(
                f"{algorithm} has no option {name!r}. Its options: {', '.join(declared)}."
            )
    return {name: declared[name].checked(value) for name, value in options.items()}


def _checked_for(function: Callable[..., Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A function's options may be anything that it takes, and a time limit."""
    options = _keywords(given)
    check_call(function, options)
    if given.get("time_limit") is not None:
        options["time_limit"] = OPTIONS["time_limit"].checked(given["time_limit"])
    return options


def _keywords(given: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in given.items() if name not in ("algorithm", "time_limit")}


def _brief(value: Any) -> str:
    return f"{value:.4g}" if isinstance(value, float) else getattr(value, "__name__", str(value))
