"""The paper's Table V, and the six of its seven instances that could be recovered.

The paper gives no generator parameters. These reproduce its "Pisinger" column, but for 50 items,
where it prints one more than the optimum. The optima were proven with the exact solver of Caprara,
Pisinger and Toth.
"""

from typing import NamedTuple

from nqea.instances.instance import Instance
from nqea.instances.pisinger import generate


class Row(NamedTuple):
    items: int
    coefficient_range: int
    density: int
    optimum: int
    printed_greedy: int
    printed_pisinger: int
    printed_nqea: int

    def instance(self) -> Instance:
        made = generate(self.items, self.coefficient_range, self.density, index=2)
        instance = Instance(
            made.profit_units,
            made.weights,
            made.capacity,
            name=f"Table V, {self.items} items",
            origin=made.origin,
            best_known=self.optimum,
            proven=True,
        )
        instance.recipe = f"table-v-{self.items}"
        return instance


TABLE_V = (
    Row(20, 100, 100, 17072, 17002, 17072, 17069),
    Row(50, 100, 100, 88251, 88120, 88252, 88252),
    Row(100, 100, 100, 220537, 220276, 220537, 220537),
    Row(150, 100, 100, 228731, 228701, 228731, 228731),
    Row(200, 50, 100, 339964, 339870, 339964, 339958),
    Row(250, 50, 50, 560332, 560283, 560332, 560332),
)
