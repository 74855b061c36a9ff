"""Every generator's parameters, declared once. Checks, flags, widgets and recipes follow."""

from decimal import Decimal
from importlib import import_module
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from nqea.errors import InstanceError
from nqea.instances.limits import MAX_ITEMS, check_size

if TYPE_CHECKING:
    from nqea.instances.instance import Instance

_INT32 = 2**31 - 1


class Parameter(NamedTuple):
    name: str
    label: str
    default: Any  # None: may be left out
    low: int
    high: int
    help: str
    whole: bool = True

    def checked(self, value: Any) -> Any:
        if value is None and self.default is None:
            return None
        if isinstance(value, Real) and not isinstance(value, bool):
            number: Any = value
            if self.low <= number <= self.high and (not self.whole or number == int(number)):
                return int(number) if self.whole else abs(float(number))
        kind = "a whole number" if self.whole else "a number"
        raise InstanceError(
            f"{self.name} is {value!r}; expected {kind} from {self.low} to {self.high:,}."
        )


class Generator(NamedTuple):
    key: str
    title: str
    about: str
    maker: str  # a function of this package, loaded on use so that `nqea --help` stays quick
    parameters: tuple[Parameter, ...]  # in the order of a recipe, which must never change

    def checked(self, **given: Any) -> dict[str, Any]:
        """Every parameter's value, with defaults for those not given."""
        names = [parameter.name for parameter in self.parameters]
        if unknown := sorted(set(given) - set(names)):
            raise InstanceError(f"{self.key} takes no {unknown[0]}; it takes {', '.join(names)}.")
        return {p.name: p.checked(given.get(p.name, p.default)) for p in self.parameters}

    def recipe(self, values: dict[str, Any]) -> str:
        numbers = (f"{Decimal(str(value)):f}" for value in values.values() if value is not None)
        return "-".join([self.key, *numbers])

    def make(self, **given: Any) -> "Instance":
        values = self.checked(**given)
        check_size(values["items"])
        module, function = self.maker.split(".")
        instance = getattr(import_module(f"nqea.instances.{module}"), function)(**values)
        instance.recipe = self.recipe(values)
        return instance


ITEMS = Parameter("items", "Items", 100, 1, MAX_ITEMS, "How many items there are to choose from.")
RANGE = Parameter(
    "coefficient_range",
    "Range",
    100,
    2,
    _INT32,
    "Profits run from 1 to this, weights to half of it.",
)
DENSITY = Parameter("density", "Density, %", 100, 0, 100, "The percentage of pairs with a profit.")
INDEX = Parameter("index", "Index", 2, 0, _INT32, "Which instance of the series. Table V uses 2.")
SHARE = Parameter(
    "capacity_share",
    "Capacity share",
    None,
    0,
    1,
    "The capacity as a share of the total weight. Left out, Pisinger's generator draws it.",
    whole=False,
)
_SEED = Parameter("seed", "Seed", 1, 0, _INT32, "Another seed gives another map or graph.")
_SITES = (
    Parameter("items", "Sites", 60, 2, 500, "How many towns could have one."),
    SHARE._replace(label="Budget share", default=0.25, help="The budget, as a share of all costs."),
    _SEED,
)


def _graph(k: int, density: int) -> tuple[Parameter, ...]:
    return (
        Parameter("items", "Nodes", 60, 2, 2000, "How many nodes the graph has."),
        Parameter("k", "k", k, 2, 2000, "How many nodes to choose."),
        DENSITY._replace(default=density, help="About what percentage of pairs have an edge."),
        _SEED,
    )


PISINGER = Generator(
    "pisinger",
    "Pisinger's generator",
    "Random profits and weights, as in the paper's experiments.",
    "pisinger.generate",
    (ITEMS, RANGE, DENSITY, INDEX, SHARE),
)
GENERATORS = {
    generator.key: generator
    for generator in (
        PISINGER,
        Generator(
            "airports",
            "Airport sites",
            "Build airports within a budget, to carry the most passengers. A route needs an "
            "airport at both ends, and nobody flies to the next town.",
            "sites.airports",
            _SITES,
        ),
        Generator(
            "satellites",
            "Satellite stations",
            "Build ground stations within a budget, to carry the most calls. A link needs a "
            "station at both ends, and near towns call each other most.",
            "sites.satellites",
            _SITES,
        ),
        Generator(
            "subgraph",
            "Densest k-subgraph",
            "Choose the k nodes with the most edges among them.",
            "graphs.densest_subgraph",
            _graph(k=12, density=12),
        ),
        Generator(
            "clique",
            "Planted clique",
            "Find k nodes that are all joined to each other, hidden in a random graph.",
            "graphs.planted_clique",
            _graph(k=7, density=30),
        ),
    )
}
