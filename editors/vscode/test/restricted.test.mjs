// The built extension in real VS Code, where it may do least. editors/test runs this.
import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";

import { CODE, eventually, PROBLEMS, STATUS, Workbench } from "./workbench.mjs";

describe("in a folder that is not trusted, and names a binary of its own", () => {
  const bench = new Workbench();

  before(async () => {
    await bench.start({
      settings: { "lasker.automatic": false, "lasker.openPanel": false },
      workspaceSettings: { "lasker.server.path": "/bin/false" },
      trusted: false,
    });
    await bench.command("View: Toggle Problems");
  });
  afterEach((test) => bench.tidy(test.name));
  after(() => bench.stop());

  it("shows a ring error, and its fix mends it", async () => {
    await bench.open("two-rings.sing");
    await bench.sees(PROBLEMS, /other-ring/);
    await bench.sees(".statusbar", /Restricted Mode/);
    await bench.moveTo(5, 11);
    await eventually(async () => {
      await bench.page.keyboard.press("Control+.");
      await bench.page.locator(".action-widget .focused", { hasText: "imap" }).waitFor({ timeout: 5_000 });
    });
    await bench.page.keyboard.press("Enter");
    await bench.sees(CODE, /ideal J = imap\(r, I\) \+ ideal\(z\);/);
    await bench.sees(PROBLEMS, /No problems/);
  });

  it("runs the three lenses, and shows hint, hover and panel", async () => {
    await bench.open("module.sing");
    await bench.runLens("Decompose", bench.line("components"));
    await bench.sees(CODE, /4 components · dim 3 · 3 embedded ✓/);
    await bench.runLens("Hull", bench.line("hull"));
    await bench.runLens("Localize", bench.page.locator(".quick-input-title", { hasText: "Localize M" }));
    await bench.pick("(y)");
    await bench.sees(CODE, /hull.*at \(y\)/s);
    await bench.moveTo(3, 8);
    await bench.seesInHover(/Primary decomposition.*prime \(x\).*Equidimensional hull.*Localization/s);

    await bench.command("Lasker: Show Result");
    await bench.sees("body", /4 components.*certified.*Equidimensional hull.*Localization at y/s, bench.panel);
    const counts = [".component", "svg .prime.embedded", "svg .edge", ".katex-error"];
    assert.deepEqual(await Promise.all(counts.map((selector) => bench.panel.locator(selector).count())), [4, 3, 3, 0]);
  });

  it("shows a long job in the status bar, with one spinner, where it is cancelled", async () => {
    await bench.open("cyclic.sing");
    await bench.moveTo(21, 1);
    await bench.runLens("Decompose", bench.page.locator(STATUS, { hasText: "Decompose C" }));
    await bench.sees(STATUS, /Decompose C: .*\d/);
    assert.equal(await bench.page.locator(".statusbar :is(.codicon-modifier-spin, .codicon-loading)").filter({ visible: true }).count(), 1);
    await bench.page.locator(STATUS).click();
    await bench.pick("Decompose C");
    await bench.sees(STATUS, /^\s*Lasker\s*$/);
  });

  it("claims a script by its content, and offers no Singular where it was refused", async () => {
    await bench.open("floats.txt");
    await bench.runLens("Decompose", bench.line("not supported"));
    assert.doesNotMatch(await bench.text(".codelens-decoration"), /Singular/);
    await bench.page.keyboard.press("F1");
    await bench.page.locator(".quick-input-box input").fill(">Lasker: Run Script");
    await bench.sees(".quick-input-list", /Run Script/);
    assert.doesNotMatch(await bench.text(".quick-input-list"), /with Singular/);
  });

  it("checks the fenced blocks of Markdown", async () => {
    await bench.open("notes.md");
    await bench.sees(PROBLEMS, /other-ring.*Ln 12/s);
    await bench.runLens("Decompose", bench.line("embedded"));
  });

  it("checks the blocks of R Markdown", async () => {
    await bench.open("report.Rmd");
    await bench.sees(PROBLEMS, /other-ring.*Ln 9/s);
  });

  it("checks a notebook across its cells, and again when it is saved", async () => {
    await bench.open("cells.ipynb");
    await bench.sees(PROBLEMS, /`I` belongs to ring `r`/);
    await bench.runLens("Decompose", bench.line("dim 1 · 1 embedded"));
    await bench.line("dim(std(I))").click();
    await bench.page.keyboard.press("End");
    await bench.page.keyboard.type(" // changed");
    await bench.page.keyboard.press("Control+s");
    await bench.sees(PROBLEMS, /stale-output/);
  });
});

describe("without its binary", () => {
  it("says what to do", async (test) => {
    const bench = new Workbench();
    test.after(() => bench.stop());
    // code-server is a remote window, which takes no machine setting from the user's file.
    await bench.start({ workspaceSettings: { "lasker.server.path": "/no/such/lasker" } });
    await bench.open("module.sing");
    await bench.sees(".notifications-toasts", /lasker\.server\.path is not the absolute path of a program/);
  });
});
