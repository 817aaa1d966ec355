"""The hook and the server specification, in a real Jupyter server on loopback."""


def test_a_save_reports_the_ring_error_and_the_stale_output(jupyter, notebook):
    jupyter.save("cells.ipynb", notebook)
    jupyter.logs(r"Lasker checked \S*cells\.ipynb:.*cell 2.*stale-output.*cell 3.*other-ring")

    jupyter.save("cells.ipynb", {**notebook, "cells": notebook["cells"][:1]})
    jupyter.logs(r"cells\.ipynb: nothing to report")

    specification = jupyter.ask("GET", "lsp/status")["sessions"]["lasker"]["spec"]
    assert specification["languages"] == ["singular"]


def test_a_slow_and_failing_check_neither_blocks_nor_harms_a_save(jupyter, notebook):
    stand_in = jupyter.folder / "lasker"
    stand_in.write_text("#!/bin/sh\nuntil [ -e released ]; do sleep 0.1; done\necho broken >&2\nexit 9\n")
    stand_in.chmod(0o755)
    jupyter.save("cells.ipynb", notebook)
    jupyter.save("cells.ipynb", {**notebook, "cells": []})
    (jupyter.folder / "released").touch()
    jupyter.logs(r"Lasker did not check \S*cells\.ipynb: broken")
