// The Hasse diagram of the associated primes: one row for each dimension, larger primes higher up.

import type { Component } from "../protocol";
import { formula, html, type Markup } from "./markup";

const ROW = 72;
const NODE_HEIGHT = 30;
const GAP = 14;
const AXIS = 48;
/** Longer primes are shown by their number, so that the diagram stays narrow. */
const MAX_LABEL = 12;

interface Node {
  x: number;
  y: number;
}

/** The primes directly inside a prime: those with no other associated prime between. */
function covered(components: Component[], { contains }: Component): number[] {
  const indirect = new Set(contains.flatMap((index) => components[index]?.contains ?? []));
  return contains.filter((index) => !indirect.has(index));
}

/** Places rows from the bottom up, each prime near the mean of those below it, which avoids most crossings. */
function place(components: Component[], dims: number[], column: number): { nodes: Node[]; width: number } {
  const rows = dims.map((dim) => [...components.entries()].filter(([, component]) => component.dim === dim));
  const width = column * Math.max(...rows.map((row) => row.length));
  const nodes: Node[] = [];
  const pull = ({ contains }: Component): number =>
    contains.reduce((sum, index) => sum + (nodes[index]?.x ?? 0), 0) / contains.length || Number.MAX_VALUE;
  for (const [level, row] of rows.entries()) {
    row.sort(([, left], [, right]) => pull(left) - pull(right));
    for (const [place, [index]] of row.entries()) {
      nodes[index] = { x: AXIS + (width * (place + 0.5)) / row.length, y: (rows.length - level - 0.5) * ROW };
    }
  }
  return { nodes, width: AXIS + width };
}

/** An edge that passes a row bends, so that it does not seem to end at a prime of that row. */
function edge(upper: Node, lower: Node, column: number): Markup {
  const bend = lower.y - upper.y > ROW ? column : 0;
  const [top, bottom] = [upper.y + NODE_HEIGHT / 2, lower.y - NODE_HEIGHT / 2];
  const middle = `${(upper.x + lower.x) / 2 + bend} ${(top + bottom) / 2}`;
  return html`<path class="edge" d="M ${upper.x} ${top} Q ${middle} ${lower.x} ${bottom}"/>`;
}

export function diagram(components: Component[]): Markup {
  const longest = Math.max(...components.map(({ prime }) => prime.join(",").length));
  const spelled = longest <= MAX_LABEL && components.length <= 8;
  const nodeWidth = spelled ? 36 + 9 * longest : 44;
  const column = nodeWidth + GAP;
  const dims = [...new Set(components.map(({ dim }) => dim))].sort((left, right) => right - left);
  const { nodes, width } = place(components, dims, column);
  const at = (index: number): Node => nodes[index] ?? { x: 0, y: 0 };

  const axis = dims.map((dim, level) => html`<text x="0" y="${(dims.length - level - 0.5) * ROW + 4}">dim ${dim}</text>`);
  const edges = components.map((component, index) =>
    covered(components, component).map((lower) => edge(at(index), at(lower), column)),
  );
  const primes = components.map(({ prime, primeLatex, embedded }, index) => {
    const { x, y } = at(index);
    return html`<foreignObject x="${x - nodeWidth / 2}" y="${y - NODE_HEIGHT / 2}" width="${nodeWidth}" height="${NODE_HEIGHT}">
      <a class="prime ${embedded ? "embedded" : "isolated"}" href="#component-${index + 1}" title="(${prime.join(", ")})"
        >${formula(spelled ? primeLatex : `P_{${index + 1}}`)}</a></foreignObject>`;
  });
  return html`<figure>
    <svg width="${width}" height="${dims.length * ROW}" aria-label="The associated primes, ordered by inclusion">${axis}${edges}${primes}</svg>
    <figcaption>Associated primes, by inclusion<br>
      <span class="tag isolated">isolated</span> <span class="tag embedded">embedded</span></figcaption>
  </figure>`;
}
