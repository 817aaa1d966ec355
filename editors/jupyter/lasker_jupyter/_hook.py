"""The post-save hook. The check runs on a thread of its own, so it cannot delay or fail a save."""

import logging
import subprocess
import threading
from pathlib import Path
from typing import Protocol

from ._binary import MISSING, find_binary

NOTEBOOK_ENDINGS = {".ipynb", ".md", ".markdown", ".qmd", ".rmd"}
# Lasker limits each cell itself. This only ends a check that hangs.
TIMEOUT_SECONDS = 3600


class ContentsManager(Protocol):
    @property
    def log(self) -> logging.Logger: ...


_lock = threading.Lock()
# The notebooks being checked, each with whether it was saved again meanwhile.
_saved_again: dict[str, bool] = {}


def post_save_hook(os_path: str, contents_manager: ContentsManager, **_: object) -> None:
    """Starts ``lasker check --run`` on a saved notebook. The report goes to the server's log."""
    if Path(os_path).suffix.lower() not in NOTEBOOK_ENDINGS:
        return
    with _lock:
        if os_path in _saved_again:
            _saved_again[os_path] = True
            return
        try:
            threading.Thread(target=_check_until_current, args=(os_path, contents_manager.log), daemon=True).start()
        except RuntimeError as error:
            contents_manager.log.warning("Lasker did not check %s: %s", os_path, error)
        else:
            _saved_again[os_path] = False


def _check_until_current(path: str, log: logging.Logger) -> None:
    """Reports on the last save only: a report on text that was since replaced would mislead."""
    while True:
        level, report = _check(Path(path))
        with _lock:
            if not _saved_again.pop(path):
                break
            _saved_again[path] = False
    log.log(level, "%s", report)


def _check(path: Path) -> tuple[int, str]:
    """A log level and the report."""
    binary = find_binary()
    if binary is None:
        return logging.WARNING, f"Lasker did not check {path}: {MISSING}"
    try:
        done = subprocess.run(
            [binary, "check", "--run", "--output-format", "concise", "--", str(path)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=TIMEOUT_SECONDS,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return logging.WARNING, f"Lasker did not check {path}: {error}"
    if done.stdout.strip():
        return logging.WARNING, f"Lasker checked {path}:\n{done.stdout.rstrip()}"
    if done.returncode != 0:
        reason = done.stderr.strip() or f"it ended with status {done.returncode}"
        return logging.WARNING, f"Lasker did not check {path}: {reason}"
    return logging.INFO, f"Lasker checked {path}: nothing to report"
