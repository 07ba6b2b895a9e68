import gc
import os

import pytest
from server import forget_proxies, serving

# The references do no linear algebra, and its idle threads would spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    # Tests parse millions of coordinates, and the collector would walk every module for each few.
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Serves the test's own folder."""
    forget_proxies(monkeypatch)
    with serving(tmp_path) as started:
        yield started
