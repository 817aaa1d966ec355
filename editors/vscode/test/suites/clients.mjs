// Workspaces as people have them, or none, and a server that hangs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { it } from "node:test";

import { CODE, eventually, PROBLEMS, TERMINAL } from "../workbench.mjs";

export function clients(bench) {
  it("marks a misspelt name in a project, and decomposes the value that Singular has", async () => {
    await bench.command("Problems: Focus on Problems View");
    await bench.open("tangent.sing");
    await bench.sees(PROBLEMS, /`parabla` is not defined.*Ln 8.*`parabola`/s);
    assert.equal((await bench.text(PROBLEMS)).match(/undefined-name/g).length, 1);
    // In Singular, I is (y - x², y - 2x + 1), and primdecGTZ gives it as one component of multiplicity 2.
    await bench.sees(CODE, /primary · dim 0 ✓/);
    await bench.moveTo(6, 7);
    await bench.seesInHover(/multiplicity 2.*prime \(x − 1, y − 1\)/s);
  });

  it("opens no second copy of a file behind a symbolic link", async () => {
    await bench.open("plane.inc");
    await bench.open("tangent.sing");
    await bench.sees(".codelens-decoration", /Decompose/);
    await bench.moveTo(6, 12);
    await bench.page.keyboard.press("F12");
    await bench.sees(".tab.active", /plane\.inc/);
    assert.equal(await bench.page.locator(".tab").count(), 2);
  });

  it("finds a relative library folder in the second workspace folder, for a name with a %", async () => {
    await bench.open("100% sure.sing");
    await bench.sees(PROBLEMS, /`dubled` is not defined.*`doubled`/s);
    await bench.moveTo(3, 2);
    await bench.page.keyboard.press("F12");
    await bench.sees(".tab.active", /shelved\.lib/);
  });

  it("kills a server that hangs when it is restarted", async () => {
    await bench.open("circle.sing");
    await bench.sees(".codelens-decoration", /Decompose/);
    const hung = Number(execFileSync("pgrep", ["-f", `^${bench.home}/.*/lasker lsp`]));
    process.kill(hung, "SIGSTOP");
    await bench.command("Lasker: Restart Server");
    await eventually(() => assert.ok(!existsSync(`/proc/${hung}`), "the old server lives"));
    await bench.open("two-rings.sing");
    await bench.sees(PROBLEMS, /other-ring/);
  });

  // This one is last, since it leaves the workspace.
  it("runs the example in a window without a folder, with Singular as the default", async () => {
    await bench.openEmptyWindow({ "lasker.runWith": "singular" });
    await bench.command("Lasker: New Singular File");
    await bench.sees(".codelens-decoration", /Decompose/);
    await bench.page.keyboard.press("Control+End");
    // Lasker has no floating point.
    await bench.page.keyboard.type("ring floats = real, t, dp; number(1) / 8;\n");
    await bench.page.keyboard.press("ArrowUp");
    await bench.page.keyboard.press("Shift+Enter");
    await bench.sees(TERMINAL, /1\.250e-01/);
    await bench.sees(".panel", /Singular prompt/);
    await bench.page.locator(".editor-actions").getByRole("button", { name: /^Run Script/ }).click();
    await bench.sees(TERMINAL, /^2\s+\(?1\.250e-01/);
    await bench.command("Terminal: Kill All Terminals");
  });
}
