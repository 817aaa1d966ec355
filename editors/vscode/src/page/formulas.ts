// Formulas. A large answer has thousands, so all but the first are typeset when they come into view.

import katex from "katex";

import { counted, html, type Markup } from "./markup";

/** Past this length typesetting is slow, and nobody reads the result. */
const MAX_TYPESET = 6000;
/** More than this fills a narrow panel, and is folded away. */
const MAX_UNFOLDED = 400;
const TYPESET_AT_ONCE = 60;

export function formula(latex: string): Markup {
  return html`<span data-latex="${latex}"></span>`;
}

/** An ideal or module by its generators. */
export function generatedBy(latex: string, generators: string[]): Markup {
  if (latex.length <= MAX_UNFOLDED) {
    return formula(latex);
  }
  const body = latex.length > MAX_TYPESET ? html`<pre>${generators.join(",\n")}</pre>` : formula(latex);
  return html`<details><summary>${counted(generators.length, "generator")}</summary>${body}</details>`;
}

function typesetOne(place: HTMLElement): void {
  waiting.unobserve(place);
  const breakable = (place.dataset.latex ?? "").replaceAll(", ", ",\\allowbreak ");
  katex.render(breakable, place, { throwOnError: false, strict: "ignore", trust: false, maxExpand: MAX_TYPESET });
}

const waiting: IntersectionObserver = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      typesetOne(target as HTMLElement);
    }
  },
  { rootMargin: "100%" },
);

/** Puts `source` into `place`, and typesets its formulas. */
export function fill(place: HTMLElement, source: string): void {
  const formulas = (): HTMLElement[] => [...place.querySelectorAll<HTMLElement>("[data-latex]")];
  formulas().forEach((old) => waiting.unobserve(old));
  place.innerHTML = source;
  for (const [index, found] of formulas().entries()) {
    if (index < TYPESET_AT_ONCE && !found.closest("details")) {
      typesetOne(found);
    } else {
      waiting.observe(found);
    }
  }
}

/** Typesets at once what waits in `place`, so that its height no longer changes. */
export function typesetNow(place: Element): void {
  place.querySelectorAll<HTMLElement>("[data-latex]:empty:not(details *)").forEach(typesetOne);
}
