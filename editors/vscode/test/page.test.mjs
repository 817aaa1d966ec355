// The result panel's page, without an editor around it. editors/test runs this.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, it } from "node:test";

import { screenshot } from "./browser.mjs";
import { Pages } from "./page.mjs";

const ANSWER = { method: "auto", seconds: 0.5, certified: true, notCertified: null, latex: "", remarks: [] };
const NOTHING = { kind: "ideal", running: false, error: null, notes: [], offeredEvaluator: "lasker", passes: [], hull: null, localizations: [] };

let pages, minors;
before(async () => {
  pages = await Pages.start();
  minors = decomposed(readFileSync(join(process.env.LASKER_FIXTURES, "minors.sing")));
});
after(() => pages?.stop());

/** The result for a script whose variables are single letters and whose exponents are single digits. */
function decomposed(script) {
  const { name, ring, components } = JSON.parse(execFileSync(process.env.LASKER, ["decompose", "--json", "-"], { input: script }));
  const latex = (generators) => `\\langle ${generators.join(", ").replaceAll("*", "")} \\rangle`;
  const typeset = components.map((it) => ({ ...it, primeLatex: latex(it.prime), primaryLatex: latex(it.primary) }));
  return { ...NOTHING, target: { uri: "file:///script.sing", name }, ring, decomposition: { ...ANSWER, components: typeset } };
}

/** A result with `text` wherever a script has a say, and `latex` in each formula. */
function filledWith(text, latex, offeredEvaluator = "lasker") {
  const answer = { ...ANSWER, certified: false, notCertified: text, latex, generators: [text], remarks: [text] };
  const prime = { prime: [text], primeLatex: latex, dim: 0, embedded: false, new: true };
  const component = { ...prime, primary: [text], primaryLatex: `${latex} `, degree: 1, multiplicity: 1, lengthMultiplicity: 1, contains: [] };
  return {
    ...NOTHING,
    target: { uri: text, name: text },
    ring: text,
    running: true,
    error: text,
    notes: [text],
    offeredEvaluator,
    passes: [{ pass: 1, label: text, call: text, summary: text, primes: [prime], lostPrimes: [[text]] }],
    decomposition: { ...answer, components: [component, component] },
    hull: answer,
    localizations: [{ ...answer, at: text }],
  };
}

const numbersIn = async (page, selector) =>
  (await page.locator(selector).evaluateAll((all) => all.map((it) => Number(it.dataset.prime)))).sort((left, right) => left - right);

/** How far the page and the diagram reach beyond their room. */
const overflow = (page) =>
  page.evaluate(() => {
    const viewport = document.querySelector(".viewport");
    const excess = (it) => it.scrollWidth - it.clientWidth;
    return [excess(document.documentElement), excess(document.querySelector("#overview")), excess(viewport), viewport.scrollHeight - viewport.clientHeight];
  });

it("fits 32 components into 300 and 600 pixels, folded and not, with primes that can be read", async () => {
  for (const width of [300, 600]) {
    for (const theme of ["light", "dark"]) {
      const page = await pages.open(minors, { width, theme, height: 1150 });
      assert.deepEqual(await overflow(page), [0, 0, 0, 0]);
      assert.deepEqual([await page.locator(".frame").count(), await page.locator(".prime").count()], [8, 32]);
      assert.ok((await page.locator(".prime rect").first().boundingBox()).height >= 15);
      await page.locator(theme === "dark" ? "[data-prime='27']" : "h1").hover();
      await screenshot(page, `minors ${width} ${theme}`);
      await screenshot(page.locator("#diagram"), `diagram ${width} ${theme}`);
      await page.getByRole("button", { name: "Fold" }).click();
      assert.deepEqual(await overflow(page), [0, 0, 0, 0]);
      assert.equal(await page.locator(".frame").count(), 0);
      await page.locator(theme === "dark" ? "[data-prime='27']" : "h1").hover();
      await screenshot(page, `minors ${width} ${theme} unfolded`);
    }
  }
});

it("summarizes by type, and gives an embedded component's length", async () => {
  const page = await pages.open(minors);
  const rows = (await page.locator(".types tr").allInnerTexts()).map((row) => row.trim().split(/\s+/).join(" "));
  assert.deepEqual([rows.length, rows[1], rows.at(-1)], [9, "8 9 2 1 1–8", "1 4 1 6 32"]);
  assert.match(await page.locator("#component-31").innerText(), /length multiplicity 6/);
});

it("lights up exactly the chain of each prime, and goes to its component on a click", async () => {
  const page = await pages.open(minors);
  const { components } = minors.decomposition;
  for (const index of [0, 14, 16, 27, 31]) {
    await page.locator(`[data-prime='${index}']`).hover();
    const chain = [...components.keys()].filter((it) => it === index || components[index].contains.includes(it) || components[it].contains.includes(index));
    assert.deepEqual(await numbersIn(page, ".prime.lit"), chain);
  }
  assert.match(await page.locator("figcaption").innerText(), /Prime 32 lies on 1–14, 16–31\./);
  await page.locator("[data-prime='31']").click();
  const card = page.locator("#component-31:focus");
  await card.locator(".katex").first().waitFor();
  const { y } = await card.boundingBox();
  assert.ok(y >= 0 && y < 900, `the card is at ${y}`);
});

it("keeps its zoom through a job's news, and fits again on request", async () => {
  const page = await pages.open(minors, { width: 300 });
  const width = async () => Math.round((await page.locator(".viewport svg").boundingBox()).width);
  const fitted = await width();
  await page.getByRole("button", { name: "Zoom in" }).click();
  await page.show({ result: { ...minors, running: true }, name: "A", place: "", pinned: false });
  assert.ok((await width()) > 1.3 * fitted);
  assert.equal((await overflow(page))[0], 0);
  await page.getByRole("button", { name: "Fit" }).click();
  assert.equal(await width(), fitted);
});

it("saves the diagram as SVG that stands alone, and as TikZ", async () => {
  const small = decomposed("ring r = 0, (x, y, z), dp; ideal I = x2y, xz2, y2z;");
  for (const [result, primes, edges] of [[minors, 32, 9], [small, 4, 3]]) {
    const page = await pages.open(result, { width: 900 });
    await screenshot(page, `wide ${primes}`);
    await page.getByRole("button", { name: "SVG" }).click();
    await page.getByRole("button", { name: "TikZ" }).click();
    const [svg, tikz] = (await page.sent()).map(({ text }) => text);
    const parts = await page.evaluate((text) => {
      const picture = new DOMParser().parseFromString(text, "image/svg+xml");
      return ["parsererror", ".prime", ".edge"].map((selector) => picture.querySelectorAll(selector).length);
    }, svg);
    assert.deepEqual(parts, [0, primes, edges]);
    assert.deepEqual([/\\node\[(isolated|embedded)/g, /\\draw/g].map((part) => tikz.match(part).length), [primes, edges]);
    assert.doesNotMatch(svg + tikz, /NaN|undefined|var\(/);
    if (process.env.SCREENSHOTS) {
      writeFileSync(join(process.env.SCREENSHOTS, `diagram-${primes}.tex`), tikz);
    }
  }
});

it("draws a thousand primes folded, and typesets only those near the view", async () => {
  const [isolated] = minors.decomposition.components;
  const components = Array.from({ length: 1000 }, (_, index) =>
    index < 500 ? isolated : { ...isolated, dim: 0, embedded: true, contains: [index - 500, (index + 1) % 500] },
  );
  const page = await pages.open({ ...minors, decomposition: { ...ANSWER, components } });
  assert.deepEqual(await overflow(page), [0, 0, 0, 0]);
  assert.equal(await page.locator(".prime").count(), 1000);
  assert.ok((await page.locator(".katex").count()) < 200);
});

it("keeps script text as text", async () => {
  const text = `"'><sly sly="1">&lt;`;
  // A formula that is typeset, one that is faulty, and one that is too long for that.
  for (const latex of [`\\text{<sly>}`, `{${text}`, text.repeat(1000)]) {
    const result = filledWith(text, latex);
    const page = await pages.open({ ...result, decomposition: null, partial: { summary: text, primes: result.decomposition.components } });
    assert.deepEqual([await page.locator(".component").count(), await page.locator("sly, [sly]").count()], [2, 0]);
    await page.show({ result, name: text, place: text, pinned: false });
    assert.equal(await page.locator("h1 code").innerText(), text);
    assert.equal(await page.locator("sly, [sly]").count(), 0);
    assert.equal((await page.locator("details pre").count()) > 0, latex.length > 6000);
  }
});

it("makes no link or picture of a formula, and runs no script but its own", async () => {
  const page = await pages.open(filledWith("x", "\\href{command:sly}{x} \\url{https://sly.invalid} \\includegraphics{sly.png}"));
  assert.equal(await page.locator("body a, img").count(), 0);
  await assert.rejects(page.addScriptTag({ content: "window.sly = 1" }), /Content Security Policy/);
});

it("starts Singular only from a button that says so", async () => {
  const starters = async (evaluator) => (await pages.open(filledWith("x", "x", evaluator))).locator("[data-send*=singular]").allInnerTexts();
  assert.deepEqual(await starters("lasker"), []);
  assert.deepEqual(await starters("singular"), ["Decompose", "Hull", "Localize…", "Count conjugates"].map((it) => it.replace(/…?$/, " with Singular$&")));
});
