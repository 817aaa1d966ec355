// A decomposition in the page: its summary by type, and a card for each component.

import type { Answer, Component, Decomposition, Result } from "../protocol";
import { button, computation } from "./buttons";
import { formula, generatedBy } from "./formulas";
import { counted, html, joined, type Markup, type Piece } from "./markup";
import { numbersOf, typesOf } from "./primes";

/** Fewer components are read faster than their summary. */
const SUMMARY_FROM = 5;
/** More primes that one lies on are given as runs of numbers, without links. */
const MAX_LINKS = 40;

export function provenance({ method, seconds, certified, notCertified }: Answer): Markup {
  const time = seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
  const certificate = certified ? html` · <span class="certified">✓ certified</span>` : notCertified && ` · not certified: ${notCertified}`;
  return html`method ${method} · ${time}${certificate}`;
}

export function overview(decomposition: Decomposition, result: Result): Markup {
  const { components } = decomposition;
  const pass = result.passes?.find((row) => row.pass === result.pass);
  const conjugates =
    components.some((component) => !component.conjugates) &&
    html` · ${computation("Count conjugates", "lasker.editor.countConjugates", result, "link")}`;
  return html`<h2>Primary decomposition${pass && html` <span class="note">at ${pass.label}</span>`}</h2>
    <p class="note">${counted(components.length, "component")} · ${provenance(decomposition)}${conjugates}</p>
    ${components.length === 0 && html`<p>This is the whole ${result.kind === "ideal" ? "ring" : "free module"}.</p>`}
    ${components.length >= SUMMARY_FROM && summaryByType(components)}`;
}

function summaryByType(components: Component[]): Markup {
  const rows = typesOf(components).map(
    ({ dim, degree, length, embedded, primes }) => html`<tr class="${embedded ? "embedded" : "isolated"}">
      <td class="number marked" title="${embedded ? "embedded" : "isolated"}">${primes.length}</td>
      ${[dim, degree, length].map((number) => html`<td class="number">${number ?? "?"}</td>`)}
      <td><button class="link" data-goto="${primes[0]}">${numbersOf(primes)}</button></td></tr>`,
  );
  return html`<table class="types" aria-label="The components by type">
    <tr><th class="number">count</th><th class="number">dim</th><th class="number">degree</th>
      <th class="number" title="Length multiplicity">length</th><th>numbers</th></tr>${rows}</table>`;
}

export function componentCards(components: Component[]): Piece {
  return components.map((component, index) => {
    const kind = component.embedded ? "embedded" : "isolated";
    const exporting = button("Export…", { kind: "command", command: "lasker.editor.exportResult", piece: { what: "decomposition", part: index } }, "link");
    return html`<li id="component-${index}" class="component ${kind}" data-component="${index}" tabindex="-1">
      ${equations(component, index + 1)}
      <p class="note"><span class="tag ${kind}">${kind}</span> ${invariants(component)}${liesOn(component)} ${exporting}</p>
    </li>`;
  });
}

export function equation(name: string, value: Markup): Markup {
  return html`<div class="equation">${formula(`${name} = {}`)}<div>${value}</div></div>`;
}

function equations({ prime, primeLatex, primary, primaryLatex, power }: Component, number: number): Piece {
  const [primaryName, primeName] = [`Q_{${number}}`, `P_{${number}}`];
  if (primaryLatex === primeLatex) {
    return equation(`${primaryName} = ${primeName}`, generatedBy(primeLatex, prime));
  }
  return [
    equation(primaryName, power ? formula(`${primeName}^{${power}}`) : generatedBy(primaryLatex, primary)),
    equation(primeName, generatedBy(primeLatex, prime)),
  ];
}

/** An embedded component's multiplicity depends on which was chosen, so its length multiplicity stands first. */
function invariants({ dim, degree, multiplicity, embedded, lengthMultiplicity, conjugates }: Component): string {
  return [
    `dim ${dim}`,
    degree && `degree ${degree}`,
    embedded && lengthMultiplicity && `length multiplicity ${lengthMultiplicity}`,
    `multiplicity ${multiplicity}${embedded ? " as chosen" : ""}`,
    conjugates && (conjugates === 1 ? "absolutely prime" : `${conjugates} conjugates`),
  ]
    .filter(Boolean)
    .join(" · ");
}

function liesOn({ contains }: Component): Piece {
  const links = contains.map((prime) => html`<button class="link" data-goto="${prime}">${prime + 1}</button>`);
  return contains.length > 0 && [" · lies on ", contains.length > MAX_LINKS ? numbersOf(contains) : joined(links, ", ")];
}
