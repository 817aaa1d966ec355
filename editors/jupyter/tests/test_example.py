"""The example notebook, on Lasker's kernel and on Singular's."""

import os
import subprocess
from pathlib import Path

import nbclient
import nbformat
import pytest

EXAMPLE = Path(__file__).parents[3] / "examples/paper.ipynb"


@pytest.fixture
def singulars_kernel(monkeypatch):
    """editors/test names the folder that has Singular and its kernel."""
    folder = Path(os.environ["SINGULAR_KERNEL"])
    monkeypatch.setenv("PYTHONPATH", str(folder / "kernel"))
    monkeypatch.setenv("JUPYTER_PATH", str(folder / "kernel/share/jupyter"))
    monkeypatch.setenv("PATH", str(folder / "bin"), prepend=os.pathsep)
    monkeypatch.setenv("TERM", "xterm")
    return "singular"


def executed(notebook, kernel):
    for cell in notebook.cells:
        cell.get("outputs", []).clear()
    return nbclient.execute(notebook, kernel_name=kernel, timeout=120)


def checked(notebook, folder):
    nbformat.write(notebook, folder / "run.ipynb")
    command = [os.environ["LASKER"], "check", "--run", "--output-format", "concise", "run.ipynb"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def outputs(notebook):
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return ["".join(it.get("text") or it.data["text/latex"] for it in cell.outputs) for cell in cells]


def test_the_example_holds_what_the_kernel_prints_and_the_check_accepts_that(tmp_path):
    stored = nbformat.read(EXAMPLE, as_version=nbformat.NO_CONVERT)
    nbformat.validate(stored)
    fresh = executed(nbformat.read(EXAMPLE, as_version=4), "lasker")
    assert all(outputs(fresh)) and outputs(fresh) == outputs(stored)
    assert any("\\text{primary to }" in text for text in outputs(fresh))
    done = checked(fresh, tmp_path)
    assert done.returncode == 0 and "not-checked" not in done.stdout, done.stdout


@pytest.mark.parametrize("kernel", ["lasker", "singulars_kernel"])
def test_a_notebook_of_either_kernel_is_accepted_until_an_early_cell_changes(kernel, request, tmp_path):
    sources = [
        'LIB "primdec.lib";\nring r = 0, (x, y, z), dp;',
        "ideal I = xy, xz;",
        "size(I);\ndim(std(I));",
        "primdecGTZ(I);",
        "for (int k = 1; k < 3; k++)\n{\n  mult(std(I^k));\n}",
    ]
    made_by_lasker = executed(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(it) for it in sources]), "lasker"
    )
    notebook = made_by_lasker if kernel == "lasker" else executed(made_by_lasker, request.getfixturevalue(kernel))
    assert "[2]:" in str(notebook.cells[3].outputs)
    done = checked(notebook, tmp_path)
    assert (done.returncode, done.stdout) == (0, "")

    notebook.cells[1].source = "ideal I = x2, y;"
    done = checked(notebook, tmp_path)
    assert done.returncode == 1
    assert [line.split(":")[1] for line in done.stdout.splitlines() if "stale-output" in line] == [
        "cell 3",
        "cell 4",
        "cell 5",
    ]
