import pytest

import nqea
from nqea.cli.commands.app import set_limits
from nqea.instances.limits import LIMITS


@pytest.fixture(autouse=True)
def restore_limits(monkeypatch):
    for name, value in vars(LIMITS).items():
        monkeypatch.setattr(LIMITS, name, value)
    monkeypatch.delenv("STREAMLIT_SERVER_MAX_UPLOAD_SIZE", raising=False)


@pytest.mark.parametrize("address", ["127.0.0.1", "::1", "localhost"])
def test_your_own_machine_has_no_lower_limits(address):
    assert set_limits(address, None, None) == []
    assert (LIMITS.items, LIMITS.memory_bytes) == (10_000, None)


@pytest.mark.parametrize("address", ["0.0.0.0", "::", "classroom"])
def test_a_server_for_others_refuses_a_large_instance(address):
    assert set_limits(address, None, None) == ["--server.maxUploadSize=20"]
    with pytest.raises(nqea.InstanceError, match="over this server's limit of 2,000"):
        nqea.from_recipe("pisinger-10000-100-100-1")


def test_a_full_server_refuses_large_instances_and_still_makes_small_ones():
    set_limits("127.0.0.1", 5000, 1)
    with pytest.raises(nqea.InstanceError, match="too little memory left for 3,000 items"):
        nqea.from_recipe("pisinger-3000-100-100-1")
    assert nqea.from_recipe("pisinger-250-100-100-1").size == 250
