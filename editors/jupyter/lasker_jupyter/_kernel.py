"""The Jupyter kernel. Cells are plain Singular, so a notebook also runs on Singular's own kernel."""

import contextlib
import signal
from collections.abc import Iterator
from importlib.metadata import version
from types import FrameType
from typing import Any

from ipykernel.kernelbase import Kernel
from IPython.core.error import StdinNotImplementedError

from ._prompt import Message, Prompt, PromptError

STILL_RUNNING = "This step stops only at its end. To stop it now, restart the kernel.\n"


class LaskerKernel(Kernel):
    implementation = "lasker"
    implementation_version = version("lasker-jupyter")
    banner = "Singular's language on Lasker's engine. `help NAME;` describes a name."
    # Where a notebook's kernel is missing, JupyterLab takes the one whose kernel.json has this name,
    # letter for letter. Singular's kernel has the two spellings the other way round, so each finds the other.
    language_info = {"name": "singular", "mimetype": "text/x-singular", "file_extension": ".singular"}  # noqa: RUF012

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._prompt: Prompt | None = None
        self._interrupts = 0
        self._is_typing = False

    def _replies(self, kind: str, **fields: object) -> Iterator[Message]:
        """Sends a request, and yields its replies up to the one of the kind ``done``."""
        prompt = self._prompt = self._prompt or Prompt()
        prompt.send(kind, **fields)
        heeded = self._interrupts = 0
        while True:
            if heeded < self._interrupts:
                prompt.send("interrupt")
                if heeded > 0:
                    yield {"kind": "notice", "text": STILL_RUNNING}
                heeded = self._interrupts
            try:
                reply = prompt.reply()
            except PromptError:
                self._close()
                raise
            if reply is None:
                continue
            if reply["kind"] == "input":
                self._answer_input(prompt)
                continue
            yield reply
            if reply["kind"] == "done":
                return

    def _answer_input(self, prompt: Prompt) -> None:
        line = None
        try:
            self._is_typing = True
            line = self.raw_input()
        except KeyboardInterrupt:
            prompt.send("interrupt")
        except StdinNotImplementedError:
            pass
        finally:
            self._is_typing = False
        prompt.send("input", line=line)

    def _ask(self, kind: str, **fields: object) -> Message:
        try:
            return list(self._replies(kind, **fields))[-1]
        except PromptError:
            return {}

    @contextlib.contextmanager
    def _counting_interrupts(self) -> Iterator[None]:
        """An exception in the middle of a reply would leave the two processes out of step."""

        def count(_signal: int, _frame: FrameType | None) -> None:
            if self._is_typing:
                raise KeyboardInterrupt
            self._interrupts += 1

        before = signal.signal(signal.SIGINT, count)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, before)

    async def do_execute(self, code: str, silent: bool, *_: Any, allow_stdin: bool = False, **__: Any) -> Message:
        self._allow_stdin = allow_stdin
        first_error = None
        with self._counting_interrupts():
            try:
                for reply in self._replies("run", code=code):
                    first_error = first_error or _error_in(reply)
                    if not silent:
                        self._show(reply)
                    if reply.get("hasQuit"):
                        self._close()
                        self._show({"kind": "notice", "text": "The session has ended. The next cell starts anew.\n"})
            except PromptError as error:
                ending = {"kind": "error", "message": str(error), "report": str(error)}
                first_error = _error_in(ending)
                self._show(ending)
        outcome = {"status": "error", **first_error} if first_error else {"status": "ok"}
        return {**outcome, "execution_count": self.execution_count, "payload": [], "user_expressions": {}}

    def _show(self, reply: Message) -> None:
        if error := _error_in(reply):
            self.send_response(self.iopub_socket, "error", error)
        elif reply["kind"] in ("output", "help", "notice"):
            name = "stderr" if reply["kind"] == "notice" else "stdout"
            self.send_response(self.iopub_socket, "stream", {"name": name, "text": reply["text"]})
        elif reply["kind"] == "latex":
            # It has no plain text, so the cell's text is Singular's and no more.
            formula = {"data": {"text/latex": reply["text"]}, "metadata": {}}
            self.send_response(self.iopub_socket, "display_data", formula)

    async def do_complete(self, code: str, cursor_pos: int) -> Message:
        found = self._ask("complete", code=code, cursor=cursor_pos)
        start, end = found.get("start", cursor_pos), found.get("end", cursor_pos)
        matches = found.get("words", [])
        return {"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": {}}

    async def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Message:
        text = self._ask("help", code=code, cursor=cursor_pos).get("text")
        return {"status": "ok", "found": bool(text), "data": {"text/plain": text} if text else {}, "metadata": {}}

    async def do_is_complete(self, code: str) -> Message:
        is_complete = self._ask("isComplete", code=code).get("isComplete", True)
        return {"status": "complete"} if is_complete else {"status": "incomplete", "indent": ""}

    async def do_shutdown(self, restart: bool) -> Message:
        self._close()
        return {"status": "ok", "restart": restart}

    def _close(self) -> None:
        if self._prompt is not None:
            self._prompt.close()
            self._prompt = None


def _error_in(reply: Message) -> Message | None:
    if reply["kind"] == "error":
        return {"ename": "Error", "evalue": reply["message"], "traceback": reply["report"].splitlines()}
    if reply["kind"] == "interrupted":
        sentence = "Interrupted. The variables keep the values that they had reached."
        return {"ename": "Interrupted", "evalue": "", "traceback": [sentence]}
    return None
