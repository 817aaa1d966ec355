"""One ``lasker repl --json``, which holds the variables of a notebook."""

import contextlib
import json
import queue
import subprocess
import threading
from typing import IO, Any

from ._binary import MISSING, find_binary

Message = dict[str, Any]

# A kernel that falls behind holds the script up, and does not pile its output up.
MOST_WAITING_REPLIES = 16
# Windows delivers an interrupt only between two waits.
WAIT_SECONDS = 0.2


class PromptError(Exception):
    """The process cannot be started, or has ended. The text is a sentence for the user."""


class Prompt:
    def __init__(self) -> None:
        binary = find_binary()
        if binary is None:
            raise PromptError(MISSING)
        try:
            # In a group of its own, since Jupyter interrupts the kernel's whole group.
            self._process = subprocess.Popen(
                [binary, "repl", "--json"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise PromptError(f"cannot start {binary}: {error}") from error
        self._replies: queue.Queue[Message] = queue.Queue(MOST_WAITING_REPLIES)
        threading.Thread(target=self._read, args=(self._process.stdout,), daemon=True).start()

    def _read(self, lines: IO[str]) -> None:
        last_words = ""
        for line in lines:
            try:
                self._replies.put(dict(json.loads(line)))
            except (ValueError, TypeError):
                last_words = line.strip() or last_words
        reason = last_words or f"it ended with status {self._process.wait()}"
        self._replies.put({"kind": "ended", "text": f"Lasker has stopped, and its variables are gone: {reason}"})

    def send(self, kind: str, **fields: object) -> None:
        """If the process has ended, the next reply says so."""
        if self._process.stdin is not None:
            with contextlib.suppress(OSError):
                self._process.stdin.write(json.dumps({"kind": kind, **fields}) + "\n")
                self._process.stdin.flush()

    def reply(self) -> Message | None:
        """The next reply, or None after a short wait."""
        try:
            reply = self._replies.get(timeout=WAIT_SECONDS)
        except queue.Empty:
            return None
        if reply["kind"] == "ended":
            raise PromptError(reply["text"])
        return reply

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
