from contextlib import closing
from itertools import islice

import pytest

from nqea.experiments.execute import pool
from nqea.paper.reproduction import Reproduction, Scale
from nqea.plots.paper.evidence import evidence


@pytest.mark.slow
def test_an_interrupted_check_goes_on_and_its_charts_show_the_sizes_that_they_judge():
    work = Reproduction(Scale(table_seeds=1, ratio_seeds=1, survey={50: 1, 401: 1}))
    with closing(work.run(pool.SHARED.client())) as steps:
        before = list(islice(filter(None, steps), 5))
    assert 0 < work.progress() < 0.2
    assert not any(evidence(work).values())
    after = list(filter(None, work.run(pool.SHARED.client())))
    assert not set(before) & set(after)
    assert work.finished
    assert round(work.progress(), 9) == 1

    near, _, _, scales = evidence(work).values()
    assert "on 20 to 250 items" in near.figure["layout"]["meta"]["alt"]
    assert f"of {len(near.figure['data'][0]['x'])} runs" in near.findings[0].evidence
    assert "on 50 to 401 items" in scales.figure["layout"]["meta"]["alt"]
