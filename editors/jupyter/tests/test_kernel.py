"""The kernel, through Jupyter's own client."""

import pytest
from jupyter_client.manager import start_new_kernel

DEADLINE_SECONDS = 120
# A basis that takes far longer than any test.
ENDLESS_BASIS = """
ring large = 32003, x(1..22), dp;
ideal H; for (int j = 1; j <= 22; j++) { H[j] = (x(j) + j * x(1 + j % 22) + x(1 + (j * j) % 22) + 1)^3 + x(1 + (5 * j) % 22)^3; }
"started"; H = std(H);
"""


class Notebook:
    def __init__(self, folder):
        self.manager, self.client = start_new_kernel(kernel_name="lasker", cwd=folder)

    def run(self, code, on_output=lambda _: None, **options):
        """The status, and each output's text."""
        texts = []

        def hear(message):
            content = message["content"]
            text = content.get("text") or content.get("data", {}).get("text/latex") or content.get("traceback")
            if text:
                texts.append(text if isinstance(text, str) else "\n".join(text))
                on_output(texts[-1])

        reply = self.client.execute_interactive(code, output_hook=hear, timeout=DEADLINE_SECONDS, **options)
        return reply["content"]["status"], "".join(texts)

    def ask(self, request, *arguments):
        return getattr(self.client, request)(*arguments, reply=True, timeout=DEADLINE_SECONDS)["content"]


@pytest.fixture
def kernel(tmp_path):
    notebook = Notebook(tmp_path)
    assert notebook.run('LIB "primdec.lib"; ring r = 0, (x, y), dp; ideal curve = x2, xy;') == ("ok", "")
    yield notebook
    notebook.client.stop_channels()
    notebook.manager.shutdown_kernel()


def test_only_a_decomposition_is_typeset_and_beside_its_text(kernel):
    _, text = kernel.run("list L = primdecGTZ(curve); L;")
    assert text.startswith("[1]:\n") and "\\text{primary to } \\langle" in text
    assert "\\langle" not in kernel.run("L[1][1] = ideal(y); L; list(list(curve, curve));")[1]


def test_an_error_quotes_its_line_and_the_cell_goes_on(kernel):
    status, text = kernel.run("1;\nsize(curv);\n3;")
    assert status == "error"
    assert text.startswith("1\n") and "cell:2:" in text and "curve" in text and text.endswith("3\n")


def test_completion_and_help_know_the_earlier_cells(kernel):
    found = kernel.ask("complete", '"é"; size(cur')
    assert (found["matches"], found["cursor_start"], found["cursor_end"]) == (["curve"], 10, 13)
    assert "primdecGTZ" in kernel.ask("complete", "primd")["matches"]
    assert "std(ideal" in kernel.ask("inspect", "std(")["data"]["text/plain"]
    assert "std(ideal" in kernel.run("help std;")[1]


@pytest.mark.parametrize("code", ['"started"; while (1) { }', ENDLESS_BASIS], ids=["loop", "basis"])
def test_an_interrupt_keeps_the_variables(kernel, code):
    status, text = kernel.run(
        code + '"not reached";', lambda text: "started" in text and kernel.manager.interrupt_kernel()
    )
    assert status == "error" and "Interrupted" in text and "not reached" not in text
    assert kernel.run("setring r; dim(std(curve));") == ("ok", "1\n")


def test_a_script_reads_what_is_typed_and_writes_beside_the_notebook(kernel, tmp_path):
    typing = {"allow_stdin": True, "stdin_hook": lambda _: kernel.client.input("seven")}
    assert kernel.run('write("typed.txt", read(""));', **typing)[0] == "ok"
    assert (tmp_path / "typed.txt").read_text().strip() == "seven"


def test_quit_starts_a_new_session(kernel):
    assert "has ended" in kernel.run("quit;")[1]
    assert kernel.run("defined(curve);") == ("ok", "0\n")
