import gzip
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import nqea
from nqea.files.formats import json_values
from nqea.files.read import read_bytes
from nqea.files.write import to_bytes
from nqea.instances.limits import LIMITS


@pytest.mark.skipif(sys.platform != "linux", reason="The cap on memory needs Linux.")
@pytest.mark.slow
def test_small_files_are_refused_under_a_cap_of_500_mb():
    script = Path(__file__).with_name("small_but_huge.py")
    results = json.loads(subprocess.check_output([sys.executable, script]))
    for name, result in results.items():
        assert result["message"] and result["bytes"] < 600_000, name
        assert result["peak"] < 500 * 2**20, name
    assert "far more than its items need" in results["empty lists as a run"]["message"]
    assert "too many cells" in results["a far cell"]["message"]


@pytest.mark.parametrize("density", [0.1, 1])
@pytest.mark.slow
def test_items_explain_the_memory_that_real_json_takes(density, monkeypatch):
    monkeypatch.setattr(json_values, "_SPARE", 2**20)
    items = 1400 if density < 1 else 1100
    profits = sparse.random_array((items, items), density=density, rng=0).astype(bool)
    instance = nqea.Instance(profits, np.ones(items), 5)
    data = to_bytes(instance, "json")
    assert len(data) > 2 * 2**20
    assert read_bytes(gzip.compress(data, 1), "large").fingerprint == instance.fingerprint
    monkeypatch.setattr(LIMITS, "memory_bytes", 1)
    with pytest.raises(nqea.InstanceError, match="too little memory"):
        read_bytes(data, "large")


@pytest.mark.parametrize("suffix", ["txt.gz", "csv.gz"])
def test_a_saved_sparse_matrix_opens_however_well_it_packs(suffix, tmp_path, monkeypatch):
    monkeypatch.setattr(LIMITS, "upload_bytes", 2**20)
    instance = nqea.Instance(np.eye(1500) + np.eye(1500, k=7), [1] * 1500, 20, name="Поход")
    nqea.write_instance(instance, path := tmp_path / f"sparse.{suffix}")
    assert len(gzip.decompress(path.read_bytes())) > 100 * path.stat().st_size
    assert nqea.read_instance(path).fingerprint == instance.fingerprint


def test_wide_rows_without_numbers_are_refused_without_a_search_for_labels(monkeypatch):
    searched = []
    monkeypatch.setattr("nqea.files.tables.facts.label_of", searched.append)
    with pytest.raises(nqea.InstanceError, match="fits none of the formats"):
        read_bytes(("ab," * 500 + "\n").encode() * 60, "wide")
    assert len(searched) == 0
