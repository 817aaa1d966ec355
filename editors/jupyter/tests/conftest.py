"""What the tests share. editors/test runs them, with the built binary in LASKER."""

import json
import os
from pathlib import Path

import pytest


@pytest.fixture
def notebook():
    """Cell 2 has a stale output, and cell 3 uses an ideal of another ring."""
    return json.loads(Path(os.environ["LASKER_FIXTURES"], "cells.ipynb").read_text())


@pytest.fixture(autouse=True)
def lasker_on_path(monkeypatch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bin")
    (folder / "lasker").symlink_to(os.environ["LASKER"])
    monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)
