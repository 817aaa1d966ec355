// First contact, and what happens while code is typed.
import assert from "node:assert/strict";
import { it } from "node:test";

import { CODE, eventually } from "../workbench.mjs";

const LANGUAGE = "[id='status.editor.mode']";
const OFFER = ".suggest-widget.visible .monaco-list-row.focused";

export function typing(bench) {
  const type = (text) => bench.page.keyboard.type(text);
  const press = (key) => bench.page.keyboard.press(key);

  it("recognizes an unsaved buffer, and accepts nothing by accident while a monomial is typed", async () => {
    await bench.typeIntoNewBuffer("ring r = 0, (a, b, s), dp;\n");
    await bench.sees(LANGUAGE, /Singular/);
    await type("ideal I = a;\n");
    await bench.sees(".codelens-decoration", /Decompose/);
    await type("poly f = a2 + ab");
    await bench.sees(OFFER, /^ab\b/);
    await press("Enter");
    // Here the list is still that of an earlier letter when Enter comes.
    await type("+ a");
    await bench.sees(OFFER, /^a\b/);
    await type("bs\n+ sab\n;");
    await bench.sees(CODE, /^\s*;/m);
    const code = await bench.text(CODE);
    assert.match(code, /a2 \+ ab\n[^]*\+ abs\n[^]*\+ sab\n/);
    assert.doesNotMatch(code, /LIB|absFactorize/);
  });

  it("opens the signature of an accepted call, and offers `ideal` first for `Ideal`", async () => {
    await bench.open("circle.sing");
    await bench.sees(".codelens-decoration", /Decompose/);
    await press("Control+End");
    await type("Ideal K = x, y;\nideal G = groeb");
    await bench.sees(OFFER, /^groebner/);
    await press("Enter");
    await bench.sees(".parameter-hints-widget", /groebner\(/);
    await type("E);");
    await bench.moveTo(6, 2);
    await eventually(async () => {
      await press("Control+.");
      await bench.page.locator(".action-widget .focused", { hasText: /ideal|LIB/ }).waitFor({ timeout: 5_000 });
    });
    await press("Enter");
    await bench.sees(CODE, /^ideal K = x, y;/m);
    assert.doesNotMatch(await bench.text(CODE), /LIB/);
  });

  it("offers to take a text whose code does not come first", async () => {
    await bench.typeIntoNewBuffer("int n = 2;\nring r = 0, x, dp;");
    const offer = bench.page.locator(".notifications-toasts").getByRole("button", { name: "Treat as Singular" });
    await offer.waitFor();
    assert.doesNotMatch(await bench.text(LANGUAGE), /Singular/);
    // A click is lost if the notification still slides in.
    await eventually(async () => {
      if (await offer.isVisible()) await offer.dispatchEvent("click");
      assert.match(await bench.text(LANGUAGE), /Singular/);
    });
  });

  it("has a walkthrough, whose example has no faults and shows answers", async () => {
    await bench.command("Welcome: Open Walkthrough...");
    await bench.pick("Get started with Lasker");
    await eventually(async () => assert.ok(await bench.page.locator(".getting-started-media img").evaluate((picture) => picture.naturalWidth)));
    await bench.page.getByRole("button", { name: "New Singular File" }).click();
    await bench.sees(CODE, /1 embedded ✓/);
    await bench.sees(".codelens-decoration", /3 passes/);
    assert.equal(await bench.page.locator(".squiggly-error, .squiggly-warning").count(), 0);
  });
}
