import re
from pathlib import Path

import nqea

DOCS = Path(__file__).parents[2] / "docs"


def test_the_manuals_examples_run_and_its_nqea_is_a_good_search():
    page, names = (DOCS / "library.md").read_text(encoding="utf-8"), {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)
    assert nqea.summary(names["runs"])["mean_gap"]["mine"] < 1
    instance = names["instance"]
    mine, ours = (
        nqea.solve(instance, algorithm=each, iterations=1) for each in (names["my_nqea"], "nqea")
    )
    assert (mine.probabilities[0] == ours.probabilities[0]).all()  # it has NQEA's start
    assert all(f"`{view}`" in page for view in re.findall(r'"(\w+)"', nqea.plot.__doc__))
