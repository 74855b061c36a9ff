"""The instances that come with the product, read from sample_instances/."""

from functools import cache

from nqea.errors import InstanceError
from nqea.files.read import read_instance
from nqea.instances.instance import Instance
from nqea.instances.table_v import TABLE_V
from nqea.instances.units import Number
from nqea.paths import SAMPLES

OPENING_SAMPLE = "table-v-200"  # on it, the NO1 share and the learning rate both matter plainly
CLIQUE_SAMPLE = "hidden-clique"  # on it, the NO1 share matters the other way round
SAMPLE_TITLES = {f"table-v-{row.items}": f"Table V, {row.items} items" for row in TABLE_V} | {
    CLIQUE_SAMPLE: "Hidden clique, 100 items",
    "tiny": "Camping trip, 8 items",
}
SAMPLE_FILES = {f"table-v-{row.items}": f"table_v_{row.items:03}.txt" for row in TABLE_V} | {
    CLIQUE_SAMPLE: "hidden_clique.json",
    "tiny": "camping_trip.json",
}
SAMPLE_NOTES = {
    CLIQUE_SAMPLE: "Nine items that all pair with each other hide among random pairs. Here a "
    "search that explores more finds the optimum more often."
}
_SIZES = {f"table-v-{row.items}": row.items for row in TABLE_V} | {CLIQUE_SAMPLE: 100, "tiny": 8}


@cache
def sample(key: str) -> Instance:
    if key not in SAMPLE_FILES:
        raise InstanceError(f"There is no sample {key!r}; expected {', '.join(SAMPLE_FILES)}.")
    instance = read_instance(SAMPLES / SAMPLE_FILES[key])
    instance.proven, instance.recipe = True, key
    return instance


def sample_optimum(instance: Instance) -> Number | None:
    """The optimum, if the instance poses the same problem as a sample. The tests prove these."""
    alike = (sample(key) for key, size in _SIZES.items() if size == instance.size)
    return next((s.best_known for s in alike if s.fingerprint == instance.fingerprint), None)
