import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_itemcollected(item):
    if item.path.parent.name == "browser":
        item.add_marker("browser")


@pytest.fixture(autouse=True)
def keep_the_main_module(monkeypatch):
    """Streamlit's AppTest replaces it, and processes that later tests spawn would run the app."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
