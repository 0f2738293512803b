import pytest


@pytest.fixture(autouse=True)
def query_cache(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("TRANSREAD_CACHE", str(folder))
    return folder
