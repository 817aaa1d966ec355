"""What the tests share. editors/test runs them, with the built binary in LASKER."""

import contextlib
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest

DEADLINE_SECONDS = 120
TOKEN = "only-for-this-test"
# JupyterLab would ask the internet for news, updates and extensions.
OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]


class Jupyter:
    token = TOKEN

    def __init__(self, folder):
        self.folder = folder
        self.log = folder / "log.txt"

    def logs(self, pattern):
        end = time.monotonic() + DEADLINE_SECONDS
        while not (found := re.search(pattern, self.log.read_text(), re.DOTALL)):
            assert time.monotonic() < end, f"{pattern} is not in the log:\n{self.log.read_text()}"
            time.sleep(0.1)
        return found

    def address(self):
        """The server logs it a moment before it listens."""
        found = self.logs(r"http://127\.0\.0\.1:([1-9]\d*)/")
        end = time.monotonic() + DEADLINE_SECONDS
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", int(found.group(1)))) == 0:
                    return found.group()
            assert time.monotonic() < end, "the server does not listen"
            time.sleep(0.1)

    def ask(self, method, path, body=None):
        address = self.address()
        data = json.dumps(body).encode() if body else None
        request = urllib.request.Request(address + path, data, {"Authorization": f"token {TOKEN}"}, method=method)
        without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with without_proxy.open(request, timeout=DEADLINE_SECONDS) as response:
            return json.load(response)

    def save(self, name, notebook):
        self.ask("PUT", f"api/contents/{name}", {"type": "notebook", "content": notebook})
        assert json.loads((self.folder / name).read_text()) == notebook


@pytest.fixture
def jupyter(tmp_path, monkeypatch):
    """A server whose PATH starts with its own folder, so that a test can put a stand-in for lasker there."""
    server = Jupyter(tmp_path)
    config = 'c.FileContentsManager.post_save_hook = "lasker_jupyter.post_save_hook"'
    (tmp_path / "jupyter_server_config.py").write_text(config)
    for name in ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"]:
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("JUPYTER_TOKEN", TOKEN)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    command = [sys.executable, "-m", "jupyter", "server", "--ip=127.0.0.1", "--port=0", "--allow-root", *OFFLINE]
    with server.log.open("w") as log:
        process = subprocess.Popen(command, cwd=tmp_path, stdout=log, stderr=log, start_new_session=True)
    yield server
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


@pytest.fixture
def notebook():
    """Cell 2 has a stale output, and cell 3 uses an ideal of another ring."""
    return json.loads(Path(os.environ["LASKER_FIXTURES"], "cells.ipynb").read_text())


@pytest.fixture(autouse=True)
def lasker_on_path(monkeypatch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bin")
    (folder / "lasker").symlink_to(os.environ["LASKER"])
    monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)
