"""The example notebook is one that Jupyter accepts."""

from pathlib import Path

import nbformat


def test_the_example_is_valid_and_was_run():
    example = nbformat.read(Path(__file__).parents[3] / "examples/paper.ipynb", as_version=nbformat.NO_CONVERT)
    nbformat.validate(example)
    assert all(cell.outputs for cell in example.cells if cell.cell_type == "code")
