// HTML in which text stays text: whatever is put into a template is escaped, unless it is markup already.

import katex from "katex";

/** Past this length typesetting is slow, and nobody reads the result. */
const MAX_TYPESET = 6000;

export class Markup {
  constructor(readonly source: string) {}
}

type Piece = Markup | string | number | false | null | Piece[];

function sourceOf(piece: Piece): string {
  if (piece instanceof Markup) {
    return piece.source;
  }
  if (Array.isArray(piece)) {
    return piece.map(sourceOf).join("");
  }
  return piece === false || piece === null ? "" : String(piece).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function html(literals: TemplateStringsArray, ...pieces: Piece[]): Markup {
  return new Markup(String.raw({ raw: literals }, ...pieces.map(sourceOf)));
}

/** Typesets a formula. A very long one is given as its plain generators, folded away. */
export function formula(latex: string, generators: string[] = []): Markup {
  if (latex.length > MAX_TYPESET) {
    return html`<details><summary>${generators.length} generators</summary><pre>${generators.join(",\n")}</pre></details>`;
  }
  const breakable = latex.replaceAll(", ", ",\\allowbreak ");
  return new Markup(katex.renderToString(breakable, { throwOnError: false, strict: "ignore", trust: false, maxExpand: MAX_TYPESET }));
}
