"""Real JupyterLab in Chromium, where Lasker's is the only kernel for Singular's language."""

import json
import os
import shutil
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

DEADLINE_MILLISECONDS = 90_000
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def test_a_cell_runs_and_a_stale_output_is_marked(jupyter, notebook):
    assert "singular" not in jupyter.ask("GET", "api/kernelspecs")["kernelspecs"]
    notebook["cells"][2]["source"] = 'LIB "primdec.lib";\nprimdecGTZ(I);'
    (jupyter.folder / "cells.ipynb").write_text(json.dumps(notebook))
    expect.set_options(timeout=DEADLINE_MILLISECONDS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        page = browser.new_page(viewport={"width": 1000, "height": 620})
        page.set_default_timeout(DEADLINE_MILLISECONDS)
        page.goto(f"{jupyter.address()}doc/tree/cells.ipynb?token={jupyter.token}")
        expect(page.get_by_text("Singular (Lasker) | Idle")).to_be_attached()
        page.get_by_role("button", name="No", exact=True).click()  # It offers news.
        cells = page.locator(".jp-CodeCell")
        for index in [0, 2]:
            cells.nth(index).locator(".cm-content").click()
            page.keyboard.press("Control+Enter")
        expect(cells.nth(2).locator(".jp-OutputArea")).to_contain_text("_[1]=x")
        expect(cells.nth(2).locator("mjx-container")).to_be_visible()

        page.keyboard.press("Control+s")
        mark = cells.nth(1).locator(".cm-lintRange-error")
        mark.first.hover()
        expect(page.locator(".cm-tooltip-lint")).to_contain_text("stored output")
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder, "jupyterlab.png"))
