// The built extension in real VS Code. editors/test runs this.
import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";

import { eventually, Workbench } from "./workbench.mjs";

const CODE = ".editor-instance .view-lines";
const PROBLEMS = ".markers-panel";
const STATUS = "[id='lasker.lasker.jobs']";

describe("in a folder that is not trusted, and names a binary of its own", () => {
  let bench;
  const hint = (text) => bench.page.locator(".view-line", { hasText: text });

  before(async () => {
    bench = await Workbench.start({
      settings: { "lasker.automatic": false },
      workspaceSettings: { "lasker.server.path": "/bin/false" },
      trusted: false,
    });
    await bench.command("View: Toggle Problems");
  });
  afterEach(async (test) => {
    await bench.screenshot(test.name);
    await bench.page.keyboard.press("Escape");
    await bench.command("View: Close All Editors");
  });
  after(() => bench?.stop());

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
    await bench.command("File: Revert File");
  });

  it("runs the three lenses, and shows hint, hover and panel", async () => {
    await bench.open("module.sing");
    await bench.runLens("Decompose", hint("components"));
    await bench.sees(CODE, /4 components · dim 3 · 3 embedded ✓/);
    await bench.runLens("Hull", hint("hull"));
    await bench.runLens("Localize", bench.page.locator(".quick-input-title", { hasText: "Localize M" }));
    await bench.pick("(y)");
    await bench.moveTo(3, 8);
    await bench.seesInHover(/Primary decomposition.*prime \(x\).*Equidimensional hull.*Localization/s);

    await bench.command("Lasker: Show Result");
    await bench.sees("body", /4 components.*certified.*Equidimensional hull.*Localization at y/s, bench.panel);
    const counts = [".component", "svg .prime.embedded .katex", "svg .edge", ".katex-error"];
    assert.deepEqual(await Promise.all(counts.map((selector) => bench.panel.locator(selector).count())), [4, 3, 3, 0]);
  });

  it("shows a long job in the status bar, where it is cancelled", async () => {
    await bench.open("cyclic.sing");
    await bench.moveTo(21, 1);
    await bench.runLens("Decompose", bench.page.locator(STATUS, { hasText: "Decompose C" }));
    await bench.page.locator(STATUS).click();
    await bench.pick("Decompose C");
    await bench.sees(STATUS, /^\s*Lasker\s*$/);
  });

  it("claims a script by its content, and offers no Singular where it was refused", async () => {
    await bench.open("floats.txt");
    await bench.runLens("Decompose", hint("not supported"));
    assert.doesNotMatch(await bench.text(".codelens-decoration"), /Singular/);
  });

  it("checks the fenced blocks of Markdown", async () => {
    await bench.open("notes.md");
    await bench.sees(PROBLEMS, /other-ring.*Ln 12/s);
    await bench.runLens("Decompose", hint("embedded"));
  });

  it("checks a notebook across its cells, and again when it is saved", async () => {
    await bench.open("cells.ipynb");
    await bench.sees(PROBLEMS, /`I` belongs to ring `r`/);
    await bench.runLens("Decompose", hint("dim 1 · 1 embedded"));
    await hint("dim(std(I))").click();
    await bench.page.keyboard.press("End");
    await bench.page.keyboard.type(" // changed");
    await bench.page.keyboard.press("Control+s");
    await bench.sees(PROBLEMS, /stale-output/);
  });
});

describe("in a project with an include, and a library in another folder", () => {
  it("marks a misspelt name, and decomposes the value that Singular has", async (test) => {
    const bench = await Workbench.start({ settings: { "lasker.automatic": false, "lasker.server.log": "info" } });
    test.after(() => bench.stop());
    await bench.command("View: Toggle Problems");
    await bench.open("tangent.sing");
    await bench.sees(PROBLEMS, /`parabla` is not defined.*Ln 8.*`parabola`/s);
    assert.equal((await bench.text(PROBLEMS)).match(/undefined-name/g).length, 1);
    // In Singular, I is (y - x², y - 2x + 1), and primdecGTZ gives it as one component of multiplicity 2.
    await bench.runLens("Decompose", bench.page.locator(".view-line", { hasText: "primary" }));
    await bench.sees(CODE, /primary · dim 0 ✓/);
    await bench.moveTo(6, 7);
    await bench.seesInHover(/multiplicity 2.*prime \(x − 1, y − 1\)/s);
    await bench.command("Lasker: Show Result");
    await bench.sees("body", /1 component.*certified/s, bench.panel);
    await bench.screenshot("a project");
  });
});

describe("without its binary", () => {
  it("says what to do", async (test) => {
    // code-server is a remote window, which takes no machine setting from the user's file.
    const bench = await Workbench.start({ workspaceSettings: { "lasker.server.path": "/no/such/lasker" } });
    test.after(() => bench.stop());
    await bench.open("module.sing");
    await bench.sees(".notifications-toasts", /lasker\.server\.path is not the absolute path of a program/);
  });
});
