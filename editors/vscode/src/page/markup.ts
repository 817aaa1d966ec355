// HTML in which text stays text: whatever is put into a template is escaped, unless it is markup already.

export class Markup {
  constructor(readonly source: string) {}
}

export type Piece = Markup | string | number | false | null | undefined | Piece[];

export function sourceOf(piece: Piece): string {
  if (piece instanceof Markup) {
    return piece.source;
  }
  if (Array.isArray(piece)) {
    return piece.map(sourceOf).join("");
  }
  if (piece === false || piece === null || piece === undefined) {
    return "";
  }
  return String(piece).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function html(literals: TemplateStringsArray, ...pieces: Piece[]): Markup {
  return new Markup(String.raw({ raw: literals }, ...pieces.map(sourceOf)));
}

export function joined(pieces: Piece[], separator: string): Piece[] {
  return pieces.flatMap((piece, index) => (index === 0 ? [piece] : [separator, piece]));
}

export function counted(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? "" : "s"}`;
}
