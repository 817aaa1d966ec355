// Live values, passes, and running a script.
import assert from "node:assert/strict";
import { it } from "node:test";

import { CODE, eventually, TERMINAL } from "../workbench.mjs";

export function scripts(bench) {
  it("shows a value, an output, a run-time error, and the passes of an edge ideal's powers", async () => {
    await bench.open("powers.sing");
    await bench.sees(CODE, /dim\(std\(I\)\);\s*= 1[^]*111;\s*333[^]*k = 3: /);
    await bench.moveTo(11, 1);
    await bench.seesInHover(/index 5.*run-time/s);
    await bench.runLens("3 passes", bench.page.locator(".tab", { hasText: "Lasker: J" }));
    const newPrimes = () => bench.panel.locator(".passes .primes").evaluateAll((cells) => cells.map((cell) => cell.querySelectorAll(".katex").length));
    await bench.sees(".passes", /k = 1\s.*k = 2\s[^\n]*1 embedded.*k = 3\s[^\n]*1 embedded/s, bench.panel);
    await eventually(async () => assert.deepEqual(await newPrimes(), [3, 1, 0]));
    await bench.panel.getByRole("button", { name: "k = 1" }).click();
    await bench.sees("#overview", /at k = 1\s+3 components/, bench.panel);
  });

  it("runs the script from its button, and with Singular, and each error links to its line", async () => {
    await bench.open("powers.sing");
    await bench.sees(".codelens-decoration", /Decompose/);
    await bench.page.locator(".editor-actions").getByRole("button", { name: /^Run Script/ }).click();
    await bench.sees(TERMINAL, /333[^]*index 5/);
    await bench.followLink("powers.sing:11", "Ln 11,");
    // Singular stays at its prompt, and the second run ends the first.
    for (const [digit, output] of [["2", /6333/], ["1", /36333/]]) {
      await bench.moveTo(5, 11);
      await bench.page.keyboard.type(digit);
      await bench.command("Lasker: Run Script with Singular");
      await bench.sees(TERMINAL, new RegExp(`${output.source}[^]*wrong range[^]*line 12`));
    }
    // Singular has miscounted.
    await bench.followLink("line 12", "Ln 11,");
    await bench.command("Terminal: Kill All Terminals");
  });

  it("sends statements to a prompt with Shift+Enter, a whole loop at once", async () => {
    await bench.typeIntoNewBuffer("ring r = 0, x, dp; int n =\n40;\n\n// Adds 6.\nfor (int k = 1; k <= 3; k++)\n{ n = n + k; }\nn * 101;\nn div 0;\n");
    await bench.sees("[id='status.editor.mode']", /Singular/);
    await bench.moveTo(2, 1);
    for (let statement = 0; statement < 4; statement += 1) {
      await bench.page.keyboard.press("Shift+Enter");
    }
    await bench.sees(TERMINAL, /4646[^]*\| n div 0;/);
    await bench.followLink("| n div 0", "Ln 8,");
    await bench.command("Lasker: Run Script");
    await bench.sees(TERMINAL, /^4646[^]*Untitled-\d\.sing:8/);
    await bench.moveTo(1, 1);
    await bench.followLink(".sing:8", "Ln 8,");
    await bench.command("Terminal: Kill All Terminals");
  });
}
