// From the lens to the answer, and from there to a file.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";

import { CODE, eventually, STATUS } from "../workbench.mjs";

export function answers(bench) {
  const inPanel = (pattern) => bench.sees("body", pattern, bench.panel);
  const click = (name) => bench.panel.getByRole("button", { name, exact: true }).first().click();
  const panelTab = () => bench.page.locator(".tab", { hasText: "Lasker: " });

  it("opens the answer of a large ideal from its lens, and saves its diagram", async () => {
    await bench.open("minors.sing");
    await bench.runLens("Decompose", panelTab());
    await inPanel(/minors\.sing:3.*32 components.*count\s+dim\s+degree\s+length/s);
    await bench.panel.locator("[data-prime='27']").hover();
    await inPanel(/Prime 28 lies on \d/);
    await click("SVG");
    await eventually(async () => assert.match(await bench.page.locator(".quick-input-box input").inputValue(), /A-primes\.svg$/));
    await bench.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
    await eventually(() => assert.match(readFileSync(join(bench.folder, "A-primes.svg"), "utf8"), /^<svg[^]*data-prime="31"/));
  });

  it("takes the nearest ideal, and follows the cursor until it is pinned", async () => {
    await bench.open("circle.sing");
    await bench.moveTo(1, 1);
    await bench.command("Lasker: Decompose");
    await inPanel(/circle\.sing:3.*ideal C/s);
    await bench.moveTo(5, 1);
    await inPanel(/circle\.sing:5.*ideal E.*length multiplicity 1/s);
    await click("Pin");
    await inPanel(/Pinned/);
    await click("project/circle.sing:5");
    await bench.line("x2 + y2").click({ position: { x: 2, y: 5 } });
    await bench.page.keyboard.type("\n");
    await inPanel(/circle\.sing:6.*ideal E/s);
  });

  it("shows the minimal primes while the job runs, and keeps them after a cancel", async () => {
    const primes = () => bench.panel.locator(".component.isolated annotation").allTextContents();
    await bench.open("hidden-points.sing");
    await bench.runLens("Decompose", panelTab());
    await inPanel(/Computing….*Found so far\s+1 minimal prime/s);
    assert.ok((await primes()).includes("\\langle x \\rangle"));
    await bench.sees(STATUS, /Decompose Hard/);
    await click("Cancel");
    await bench.sees(STATUS, /^\s*Lasker\s*$/);
    await inPanel(/Found before the job stopped\s+1 minimal prime/);
    assert.ok((await primes()).includes("\\langle x \\rangle"));
    await bench.sees(CODE, /1 minimal prime/);
  });

  it("counts conjugate components", async () => {
    await bench.open("circle.sing");
    await bench.runLens("Decompose", panelTab());
    await click("Count conjugates");
    await inPanel(/2 conjugates/);
  });

  it("exports the whole answer, its primes, and one component", async () => {
    await bench.open("circle.sing");
    await bench.moveTo(5, 1);
    await bench.command("Lasker: Decompose");
    await inPanel(/ideal E.*2 components/s);
    await click("Pin");
    for (const [piece, format, wanted] of [
      ["Primes alone", "Singular", /E_primes/],
      ["Decomposition", "Sage", /PolynomialRing/],
      ["Decomposition", "LaTeX", /\\langle/],
      ["Decomposition", "Proof", /\/\/ Checks/],
    ]) {
      await click("Export…");
      await bench.pick(piece);
      await bench.sees(".quick-input-title", /Export as/);
      await bench.pick(format);
      await bench.sees(CODE, wanted);
    }
    await bench.panel.locator("#component-1").getByRole("button", { name: "Export…" }).click();
    await bench.pick("Macaulay2");
    await bench.sees(CODE, /QQ\[[^]*x\^2, y/);
  });
}
