"""Fill the compile cache, so that the tests' processes and servers do not each do so at once."""

import nqea
from nqea.running.algorithms import ALGORITHMS
from nqea.solver.options import PRESET_WORDS

CONFIGURATIONS = {preset: {"preset": preset} for preset in PRESET_WORDS} | {
    name: {"algorithm": name} for name in ALGORITHMS
}

if __name__ == "__main__":
    narrow, wide = nqea.generate(30), nqea.generate(30, 10**6)
    for instance in (narrow, wide):
        nqea.compare(instance, CONFIGURATIONS, seeds=1, iterations=3)
        nqea.solve_exact(instance)
