"""The instances that a tab's experiments run on."""

from collections.abc import Iterable, Sequence

from nqea.errors import InputError
from nqea.files.samples import sample
from nqea.instances.instance import Instance
from nqea.instances.limits import LIMITS, bytes_to_hold, check_memory, memory_for
from nqea.instances.pisinger import generate
from nqea.instances.table_v import TABLE_V
from nqea.solver.options import Option
from nqea.ui.picker.file_reading import FileReading

ONE, PAPERS, GENERATED, FILES = "One instance", "Table V's six", "A generated set", "A set of files"
MAX_INSTANCES = 100
MAX_PROFITS = 25_000_000  # the most non-zero profits in all instances of a set together
SERIES = (
    Option("count", "Instances", "whole", 12, "Pisinger's, from index 1.", 2, MAX_INSTANCES),
    Option("items", "Items", "whole", 100, "In each instance.", 10, 1000),
    Option("density", "Density, %", "whole", 100, "The share of profits that are not 0.", 1, 100),
)


class InstanceSet:
    def __init__(self) -> None:
        self.source = ONE
        self.series = {option.name: option.default for option in SERIES}
        self.files: tuple[Instance, ...] = ()
        self.readings: dict[Instance, FileReading] = {}  # of the files that can be corrected
        self._generated: tuple[dict[str, int], list[Instance]] = ({}, [])

    def chosen(self, current: Instance) -> Sequence[Instance]:
        if self.source == PAPERS:
            return [sample(f"table-v-{row.items}") for row in TABLE_V]
        if self.source == GENERATED:
            return self._series()
        if self.source == FILES and not self.files:
            raise InputError("Add the files of the set in the sidebar.")
        return self.files if self.source == FILES else [current]

    def use_files(self, instances: Iterable[Instance]) -> None:
        self.files, self.source = _bounded(instances), FILES
        self.readings = {each: kept for each, kept in self.readings.items() if each in self.files}

    def add(self, instance: Instance, in_place_of: Instance | None = None) -> None:
        files = [instance if each is in_place_of else each for each in self.files]
        self.use_files({each.fingerprint: each for each in [*files, instance]}.values())

    def take(self, reading: FileReading, instance: Instance) -> None:
        """The newest files are kept for reading again, up to the size of one upload in all."""
        self.add(instance, reading.replaces)
        self.readings[instance] = reading
        while sum(each.size for each in self.readings.values()) > LIMITS.upload_bytes:
            del self.readings[next(iter(self.readings))]

    def remove(self, instance: Instance) -> None:
        self.use_files(each for each in self.files if each is not instance)

    def _series(self) -> list[Instance]:
        if self._generated[0] != self.series:
            count, items, density = self.series.values()
            self._generated = {}, []  # its memory may be needed
            each = bytes_to_hold(items, items**2 * density // 100)
            check_memory(count * each, f"{count} instances of {items:,} items")
            made = (generate(items, 100, density, index) for index in range(1, count + 1))
            self._generated = dict(self.series), list(_bounded(made))
        return self._generated[1]


def _bounded(instances: Iterable[Instance]) -> tuple[Instance, ...]:
    """Stops at a limit, before the rest are made or read."""
    kept, profits = [], 0
    with memory_for(0, "this set") as more:
        for instance in instances:
            kept.append(instance)
            profits += instance.profit_units.nnz
            more(bytes_to_hold(instance.size, instance.profit_units.nnz))
            if len(kept) > MAX_INSTANCES or (len(kept) > 1 and profits > MAX_PROFITS):
                raise InputError(
                    f"A set on this page holds up to {MAX_INSTANCES} instances and {MAX_PROFITS:,} "
                    "profits. The command nqea compare has no limit."
                )
    return tuple(kept)
