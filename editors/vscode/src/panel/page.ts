// The result panel's page. It is typeset here, so the webview runs no script and loads only our own files.

import type { Answer, Component, Decomposition, Evaluator, Result, Submodule } from "../protocol";
import { diagram } from "./diagram";
import { formula, html, type Markup } from "./markup";

export interface Assets {
  sheets: string[];
  origin: string;
}

const COMPUTATIONS = {
  "lasker.editor.decompose": "Decompose",
  "lasker.editor.hull": "Hull",
  "lasker.editor.localize": "Localize…",
};

const EXPORTS = {
  "lasker.editor.insertResult": "Insert",
  "lasker.editor.copyLatex": "Copy LaTeX",
};

/** The only commands that the page's links may run. */
export const PAGE_COMMANDS = [...Object.keys(COMPUTATIONS), ...Object.keys(EXPORTS), "lasker.cancel"];

function page(body: Markup, { sheets, origin }: Assets): string {
  // KaTeX places its glyphs with style attributes.
  const policy = `default-src 'none'; style-src ${origin} 'unsafe-inline'; font-src ${origin}`;
  return html`<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    ${sheets.map((sheet) => html`<link rel="stylesheet" href="${sheet}">`)}
    </head><body>${body}</body></html>`.source;
}

function provenance({ method, seconds }: Answer): string {
  return `method ${method} · ${seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`}`;
}

function invariants({ dim, degree, multiplicity, embedded, lengthMultiplicity }: Component): string {
  const length = embedded && lengthMultiplicity && `length multiplicity ${lengthMultiplicity}`;
  return [`dim ${dim}`, degree && `degree ${degree}`, `multiplicity ${multiplicity}`, length].filter(Boolean).join(" · ");
}

function componentCard(component: Component, index: number): Markup {
  const kind = component.embedded ? "embedded" : "isolated";
  const [primary, prime] = [`Q_{${index + 1}}`, `P_{${index + 1}}`];
  const equation = (name: string, latex: string, generators: string[]): Markup =>
    html`<div class="equation">${formula(`${name} = {}`)}<div>${formula(latex, generators)}</div></div>`;
  return html`<li id="component-${index + 1}" class="component ${kind}">
    ${
      component.primaryLatex === component.primeLatex
        ? equation(`${primary} = ${prime}`, component.primeLatex, component.prime)
        : [equation(primary, component.primaryLatex, component.primary), equation(prime, component.primeLatex, component.prime)]
    }
    <p class="note"><span class="tag ${kind}">${kind}</span>
      ${invariants(component)}</p>
  </li>`;
}

function decompositionSection(decomposition: Decomposition, kind: string): Markup {
  const { components, certified, notCertified } = decomposition;
  const certificate = certified
    ? html` · <span class="certified">✓ certified</span>`
    : notCertified && html` · not certified: ${notCertified}`;
  const count = components.length === 1 ? "1 component" : `${components.length} components`;
  return html`<h2>Primary decomposition</h2>
    <p class="note">${count} · ${provenance(decomposition)}${certificate}</p>
    ${
      components.length === 0
        ? html`<p>This is the whole ${kind === "ideal" ? "ring" : "free module"}.</p>`
        : html`<div class="decomposition">${diagram(components)}<ol>${components.map(componentCard)}</ol></div>`
    }`;
}

function submoduleSection(title: Markup, submodule: Submodule): Markup {
  return html`<h2>${title}</h2><p class="note">${provenance(submodule)}</p>
    <div class="submodule">${formula(submodule.latex, submodule.generators)}</div>`;
}

export function resultPage(result: Result, assets: Assets): string {
  const { target, kind, ring, running, error, notes, offeredEvaluator, decomposition, hull, localizations } = result;
  const button = ([command, label]: [string, string], evaluator?: Evaluator): Markup =>
    html`<a href="command:${command}?${encodeURIComponent(JSON.stringify([{ ...target, evaluator }]))}">${label}</a>`;
  // A button that starts Singular says so.
  const computation = ([command, label]: [string, string]): Markup =>
    offeredEvaluator === "singular" ? button([command, label.replace(/…?$/, " with Singular$&")], "singular") : button([command, label]);
  const isEmpty = !decomposition && !hull && localizations.length === 0;
  return page(
    html`<h1>${kind} <code>${target.name}</code> ${ring && html`<span class="note">${kind === "ideal" ? "of" : "over"} ${ring}</span>`}</h1>
      <nav>${Object.entries(COMPUTATIONS).map(computation)}${Object.entries(EXPORTS).map((entry) => button(entry))}</nav>
      ${running && html`<p>Computing… ${button(["lasker.cancel", "Cancel"])}</p>`}
      ${error && html`<p class="error">${error}</p>`}
      ${isEmpty && !running && !error && html`<p>Nothing is computed for its present value.</p>`}
      ${!isEmpty && notes.map((note) => html`<p class="origin">${note}</p>`)}
      ${decomposition && decompositionSection(decomposition, kind)}
      ${hull && submoduleSection(html`Equidimensional hull`, hull)}
      ${localizations.map((local) => submoduleSection(html`Localization at <code>${local.at}</code>`, local))}`,
    assets,
  );
}

export function gonePage(name: string, assets: Assets): string {
  return page(html`<p><code>${name}</code> is no longer in an open script.</p>`, assets);
}
