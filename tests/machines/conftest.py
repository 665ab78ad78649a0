import pytest


@pytest.fixture
def short_searches(monkeypatch):
    """For tests that need a right route, not the best one."""
    monkeypatch.setattr("qasmshadow.machines.routing.route.WORK", 0)
