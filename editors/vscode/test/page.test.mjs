// The result panel's page, without an editor around it. editors/test runs this.
import assert from "node:assert/strict";
import { it } from "node:test";
import { fileURLToPath } from "node:url";

import { build } from "esbuild";

const bundle = await build({
  entryPoints: [fileURLToPath(new URL("../src/panel/page.ts", import.meta.url))],
  bundle: true,
  format: "esm",
  write: false,
});
const { gonePage, resultPage } = await import(`data:text/javascript;base64,${Buffer.from(bundle.outputFiles[0].contents).toString("base64")}`);

const ASSETS = { sheets: [], origin: "https://panel.invalid" };

/** A page with `text` wherever a script has a say, and `latex` in each formula. */
function pageOf(text, latex, offeredEvaluator = "lasker") {
  const answer = { method: "auto", seconds: 0, certified: false, notCertified: text, latex, generators: [text] };
  const component = { prime: [text], primary: [text], primeLatex: latex, primaryLatex: `${latex} `, dim: 0, degree: 1, multiplicity: 1, contains: [] };
  const result = {
    target: { uri: text, name: text },
    kind: "ideal",
    ring: text,
    running: true,
    error: text,
    notes: [text],
    offeredEvaluator,
    decomposition: { ...answer, components: [component] },
    hull: answer,
    localizations: [{ ...answer, at: text }],
  };
  return resultPage(result, ASSETS) + gonePage(text, ASSETS);
}

it("keeps script text as text", () => {
  const text = `"'><sly sly="1">&sly;`;
  // A formula that is typeset, one that is faulty, and one that is too long for that.
  for (const latex of [`\\text{<sly>}`, `{${text}`, text.repeat(1000)]) {
    const page = pageOf(text, latex);
    assert.match(page, /<code>&#34;&#39;&#62;&#60;sly sly=&#34;1&#34;&#62;&#38;sly;<\/code>/);
    assert.doesNotMatch(page, /<sly|sly="|&sly;/);
  }
});

it("makes no link or picture of a formula, and may load or run nothing", () => {
  const page = pageOf("x", "\\href{command:sly}{x} \\url{https://sly.invalid} \\includegraphics{sly.png}");
  assert.doesNotMatch(page, /(href|src)="[^"]*sly|<script|script-src/);
  assert.match(page, /Content-Security-Policy" content="default-src &#39;none&#39;;/);
});

it("typesets up to 6,000 characters, and lists the generators beyond", () => {
  const isFolded = (length) => pageOf("x", "x".padEnd(length - 1)).includes("<details>");
  // The component's primary formula has one more space.
  assert.deepEqual([6000, 6001].map(isFolded), [false, true]);
});

it("starts Singular only from a button that says so", () => {
  const starters = (page) => [...page.matchAll(/<a href="[^"]*singular[^"]*">([^<]*)/g)].map((link) => link[1]);
  assert.deepEqual(starters(pageOf("x", "x")), []);
  assert.deepEqual(starters(pageOf("x", "x", "singular")), ["Decompose with Singular", "Hull with Singular", "Localize with Singular…"]);
});
