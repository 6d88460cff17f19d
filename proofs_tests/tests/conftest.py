import io
import json
import os
import sys
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def temporary_cache(tmp_path_factory):
    """Keep the compiled Coq library in a temporary folder, which all the workers share.

    To keep the library between runs, name a folder in NAWROTZKI_TEST_CACHE_DIR.
    """
    base = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        base = base.parent
    folder = os.environ.get("NAWROTZKI_TEST_CACHE_DIR", str(base / "cache"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NAWROTZKI_CACHE_DIR", folder)
        yield


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Run the command line in this process, in an empty folder."""
    from nawrotzki.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*words, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def file(tmp_path):
    """Write bytes, text or a JSON value to a new file."""

    def write(content, name=None):
        path = tmp_path / (name or f"file-{len(list(tmp_path.iterdir()))}.json")
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write
