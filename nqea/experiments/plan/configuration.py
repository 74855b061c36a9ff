"""A configuration: an algorithm with some of its options set, under a name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from nqea.errors import OptionError
from nqea.running.algorithms import (
    ALGORITHMS,
    FUNCTION,
    NQEA,
    checked_options,
    defaults_of,
    options_of,
)
from nqea.running.budget import PAPER_PACE, budget_of, evaluations_an_iteration
from nqea.running.own_algorithm import OwnAlgorithm, checked_keywords, keywords_of
from nqea.solver.option_text import describe, spell
from nqea.solver.own_code import checked_operators
from nqea.solver.schedule import compact
from nqea.solver.settings import resolve

OptionValues = dict[str, Any]  # options by name, with "algorithm" among them unless it is NQEA


@dataclass(frozen=True)
class Configuration:
    """Make one with ``configuration_from``. ``options`` holds only those that were set."""

    name: str
    algorithm: str
    options: dict[str, Any]
    function: Callable[..., Any] | None = None  # given exactly when the algorithm is FUNCTION
    operators: dict[str, Callable[..., Any]] = field(default_factory=dict)  # NQEA's, replaced

    def as_given(self) -> OptionValues:
        """As a user would write it."""
        if self.function is not None:
            return {"algorithm": self.function} | self.options
        named: OptionValues = {} if self.algorithm == NQEA else {"algorithm": self.algorithm}
        replaced = {"operators": self.operators} if self.operators else {}
        return named | {name: compact(value) for name, value in self.options.items()} | replaced

    def values(self) -> dict[str, Any]:
        """The value of every option, set or not."""
        if self.algorithm == FUNCTION:
            return self.options
        if self.algorithm != NQEA:
            return defaults_of(self.algorithm) | self.options
        settings = vars(resolve(**self.options))
        return {name: settings[name] for name in ALGORITHMS[NQEA].options}

    def within(self, iterations: int) -> dict[str, Any]:
        """The options of a run on the budget of this many iterations, unless it has its own limit.

        Local search values thousands of solutions a trial, so it gets the iterations themselves.
        A user's code stands under "own": the algorithm, or a function that returns the operators
        and schedules.
        """
        budget = None if self.has_own_limit else budget_of(iterations)
        if self.function is not None:
            function = partial(self.function, **keywords_of(self.options))
            own, time_limit = OwnAlgorithm(self.name, function), self.options.get("time_limit")
            return {"own": own, "budget": budget, "time_limit": time_limit}
        values = dict(self.values())
        if self.algorithm != NQEA:
            own_iterations = values.pop("iterations", None)
            return values | {
                "budget": budget if own_iterations is None else budget_of(own_iterations)
            }
        schedules = {name: value for name, value in values.items() if callable(value)}
        if functions := self.operators | schedules:
            values |= dict.fromkeys(schedules)
            values["own"] = OwnAlgorithm(self.name, partial(dict, **functions))
        if self.has_own_limit:
            return values
        settings = resolve(**self.options)
        pace = PAPER_PACE if settings.local_search else evaluations_an_iteration(settings)
        return values | {"iterations": iterations * PAPER_PACE // pace}

    @property
    def has_own_limit(self) -> bool:
        counts_iterations = self.algorithm != FUNCTION and "iterations" in self.options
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
            return Configuration(name, FUNCTION, checked_keywords(algorithm, given), algorithm)
        operators = options.pop("operators", None) if algorithm == NQEA else None
        options = checked_options(algorithm, options)
        replaced = {} if operators is None else checked_operators(operators, resolve(**options))
        return Configuration(name, algorithm, options, operators=replaced)
    except OptionError as error:
        raise OptionError(f"Configuration {name!r}: {error}") from None


def described(algorithm: str, options: OptionValues) -> str:
    """A few words for each option, such as "NO1 70 %, Δθ 0.01π"."""
    if algorithm == FUNCTION:
        return ", ".join(f"{name} {_brief(value)}" for name, value in options.items())
    declared = options_of(algorithm)
    return ", ".join(
        describe(name, declared[name].checked(value))
        if algorithm == NQEA
        else f"{declared[name].label.lower()} {spell(declared[name], value)}"
        for name, value in options.items()
    )


def _brief(value: Any) -> str:
    return f"{value:.4g}" if isinstance(value, float) else getattr(value, "__name__", str(value))
