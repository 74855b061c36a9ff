from types import SimpleNamespace

import psutil
import pytest
from streamlit.testing.v1 import AppTest

import nqea
from nqea.cli.commands.app import set_limits
from nqea.instances.limits import LIMITS, MB, check_memory, memory_for
from nqea.ui.compare import instance_set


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


@pytest.fixture
def used(monkeypatch):
    """A server limited to 300 MB, whose memory in use is ``used.rss``."""
    used = SimpleNamespace(rss=200 * MB)
    monkeypatch.setattr(psutil.Process, "memory_info", lambda _: used)
    set_limits("127.0.0.1", None, 300)
    return used


def test_two_tabs_cannot_count_on_the_same_memory(used):
    with memory_for(60 * MB, "one"), pytest.raises(nqea.InstanceError, match="for the other"):
        check_memory(60 * MB, "the other")
    check_memory(60 * MB, "the other")


def test_a_generated_set_is_refused_before_any_of_it_is_made(used, monkeypatch):
    monkeypatch.setattr(instance_set, "generate", None)
    instances = instance_set.InstanceSet()
    instances.source = instance_set.GENERATED
    instances.series |= {"count": 90, "items": 500}
    with pytest.raises(nqea.InstanceError, match="for 90 instances of 500 items"):
        instances.chosen(None)


def test_a_set_of_small_files_stops_at_the_limit_and_keeps_what_it_had(used):
    used.rss = 299 * MB
    instances = instance_set.InstanceSet()
    with pytest.raises(nqea.InstanceError, match="too little memory left for this set"):
        for index in range(1, 10):
            instances.add(nqea.from_recipe(f"pisinger-500-100-100-{index}"))
    assert len(instances.files) == 4


def exports():
    import nqea
    from nqea.experiments.execute.experiment import Experiment
    from nqea.experiments.plan.design import make_design
    from nqea.ui.compare.export import export_menu
    from nqea.ui.picker.downloads import download

    instances = [nqea.from_recipe(f"pisinger-600-100-100-{index}") for index in (1, 2)]
    download(instances[0], disabled=False)
    export_menu(Experiment(make_design([each.with_capacity(9) for each in instances])))


@pytest.mark.parametrize(("megabytes", "refused"), [(200, 0), (270, 2), (290, 3)])
def test_a_download_that_would_pass_the_limit_says_so(used, megabytes, refused):
    used.rss = megabytes * MB
    page = AppTest.from_function(exports, default_timeout=60).run()
    assert not page.exception
    assert ["too little memory" in each.value for each in page.warning] == [True] * refused
