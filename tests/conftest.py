import pytest
from server import forget_proxies, serving


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Serves the test's own folder."""
    forget_proxies(monkeypatch)
    with serving(tmp_path) as started:
        yield started
