"""The instances that come with the product, read from sample_instances/."""

from functools import cache

from nqea.errors import InstanceError
from nqea.files.read import read_instance
from nqea.instances.instance import Instance
from nqea.instances.table_v import TABLE_V
from nqea.instances.units import Number
from nqea.paths import SAMPLES

OPENING_SAMPLE = "table-v-200"  # on it, the NO1 share and the learning rate both matter plainly
SAMPLE_TITLES = {f"table-v-{row.items}": f"Table V, {row.items} items" for row in TABLE_V} | {
    "tiny": "Camping trip, 8 items"
}
SAMPLE_FILES = {f"table-v-{row.items}": f"table_v_{row.items:03}.txt" for row in TABLE_V} | {
    "tiny": "camping_trip.json"
}
_SAMPLE_OF_SIZE = {row.items: f"table-v-{row.items}" for row in TABLE_V} | {8: "tiny"}


@cache
def sample(key: str) -> Instance:
    if key not in SAMPLE_FILES:
        raise InstanceError(f"There is no sample {key!r}; expected {', '.join(SAMPLE_FILES)}.")
    instance = read_instance(SAMPLES / SAMPLE_FILES[key])
    instance.proven, instance.recipe = True, key
    return instance


def sample_optimum(instance: Instance) -> Number | None:
    """The optimum, if the instance poses the same problem as a sample. The tests prove these."""
    key = _SAMPLE_OF_SIZE.get(instance.size)
    if key is None or sample(key).fingerprint != instance.fingerprint:
        return None
    return sample(key).best_known
