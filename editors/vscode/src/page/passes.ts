// The table of passes: each value of a statement in a loop or a procedure, with the primes that are new in it.

import type { Pass, Result } from "../protocol";
import { button } from "./buttons";
import { generatedBy } from "./formulas";
import { counted, html, type Markup, type Piece } from "./markup";

/** More new primes are folded away. */
const MAX_LISTED = 6;

export function passTable({ passes, pass: chosen, passCount }: Result): Piece {
  if (!passes?.length) {
    return null;
  }
  const row = (pass: Pass, index: number): Markup => {
    const skipped = pass.pass - (passes[index - 1]?.pass ?? 0) - 1;
    return html`${skipped > 0 && html`<tr><td colspan="3" class="note">${skipped} more</td></tr>`}
      <tr aria-current="${String(pass.pass === chosen)}">
      <td title="${pass.call}">${button(pass.label, { kind: "pass", pass: pass.pass }, "link")}</td>
      <td>${pass.summary ?? html`<span class="note">not computed</span>`}</td>
      <td>${changes(pass)}</td></tr>`;
  };
  const count = passCount ?? passes.length;
  return html`<h2>${count} ${count === 1 ? "pass" : "passes"}</h2>
    <table class="passes"><tr><th>pass</th><th>answer</th><th>new primes</th></tr>${passes.map(row)}</table>`;
}

function changes({ primes, lostPrimes }: Pass): Piece {
  if (!primes) {
    return null;
  }
  const gained = primes
    .filter((prime) => prime.new)
    .map(({ prime, primeLatex, embedded }) => html`<div class="marked ${embedded ? "embedded" : "isolated"}">${generatedBy(primeLatex, prime)}</div>`);
  const lost = lostPrimes.map((prime) => html`<div class="note">lost (${prime.join(", ") || "0"})</div>`);
  const listed = (items: Markup[], thing: string): Piece =>
    items.length > MAX_LISTED ? html`<details><summary>${counted(items.length, thing)}</summary>${items}</details>` : items;
  const none = gained.length === 0 && html`<div class="note">none</div>`;
  return html`<div class="primes">${none}${listed(gained, "prime")}${listed(lost, "lost prime")}</div>`;
}
