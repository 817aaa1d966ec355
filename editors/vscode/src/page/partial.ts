// What a job has found so far, or had found when it stopped. Each item is final; the list is not complete.

import type { PartialResult } from "../protocol";
import { equation } from "./decomposition";
import { generatedBy } from "./formulas";
import { html, type Piece } from "./markup";

export function partialHeading({ summary, hasAllMinimal, primes }: PartialResult, running: boolean): Piece {
  const missing = hasAllMinimal ? "These are all minimal primes. Embedded ones may be missing." : "Minimal primes may be missing.";
  return html`<h2>${running ? "Found so far" : "Found before the job stopped"}</h2>
    <p class="note">${summary}</p>
    <p class="origin">${primes.length > 0 && missing} Nothing is certified yet. ${!running && "Decompose goes on from here."}</p>`;
}

/** The primes have no numbers yet, since a later one may come between them. */
export function partialCards({ primes }: PartialResult): Piece {
  return primes.map(({ prime, primeLatex, primary, primaryLatex, dim, embedded }) => {
    const kind = embedded ? "embedded" : "isolated";
    return html`<li class="component ${kind}">
      ${primary && primaryLatex && primaryLatex !== primeLatex && equation("Q", generatedBy(primaryLatex, primary))}
      ${equation(primaryLatex === primeLatex ? "Q = P" : "P", generatedBy(primeLatex, prime))}
      <p class="note"><span class="tag ${kind}">${kind}</span> dim ${dim}</p>
    </li>`;
  });
}
