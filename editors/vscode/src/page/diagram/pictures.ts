// A drawing as SVG and as TikZ. The SVG has its colours for paper; in the panel, the style sheet replaces them.

import type { Point } from "@dagrejs/dagre";

import { html, type Markup } from "../markup";
import type { Box, Drawing, DrawnPrime } from "./layout";

const COLOURS = { isolated: "#1a66c2", embedded: "#b8720a", faint: "#707070" };
const CAPTION_MIDDLE = 8;

function rounded(number: number): number {
  return Math.round(number * 10) / 10;
}

/** The line through `knots`, as cubic curves: two control points and an end for each. */
function curves(knots: Point[]): Point[][] {
  return knots.slice(1).map((end, index) => {
    const start = knots[index] ?? end;
    const pull = (end.y - start.y) / 3;
    return [{ x: start.x, y: start.y + pull }, { x: end.x, y: end.y - pull }, end];
  });
}

function kindOf({ embedded }: DrawnPrime): "embedded" | "isolated" {
  return embedded ? "embedded" : "isolated";
}

export function svg({ width, height, rows, frames, primes, edges }: Drawing): Markup {
  const at = ({ x, y }: Point): string => `${rounded(x)} ${rounded(y)}`;
  const box = (it: Box): Markup => html`x="${rounded(it.x)}" y="${it.y}" width="${rounded(it.width)}" height="${it.height}"`;
  const edge = (knots: Point[], index: number): Markup =>
    html`<path class="edge" data-edge="${index}" d="M ${knots.slice(0, 1).map(at)} C ${curves(knots).flat().map(at).join(" ")}"/>\n`;
  const prime = (it: DrawnPrime): Markup =>
    html`<g class="prime ${kindOf(it)}" data-prime="${it.index}" tabindex="0" role="link" aria-label="${kindOf(it)} prime ${it.index + 1}">
      <rect ${box(it)} rx="${it.height / 2}" fill="white" stroke="${COLOURS[kindOf(it)]}" stroke-width="1.3"
        stroke-dasharray="${it.embedded ? "3.5 2" : "none"}"/>
      <text x="${rounded(it.x + it.width / 2)}" y="${it.y + it.height / 2}" dy="0.35em" font-size="11">${it.label}</text></g>\n`;
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${rounded(width)}" height="${rounded(height)}"
    viewBox="0 0 ${at({ x: width, y: height })}" font-family="sans-serif" text-anchor="middle" aria-label="The associated primes, ordered by inclusion">
    <g class="edges" fill="none" stroke="${COLOURS.faint}">${edges.map(({ knots }, index) => edge(knots, index))}</g>
    <g class="captions" fill="${COLOURS.faint}" font-size="10">
    ${rows.map(({ label, y }) => html`<text y="${rounded(y)}" dy="0.35em" text-anchor="start">${label}</text>\n`)}
    ${frames.map(
      (frame) => html`<rect class="frame" ${box(frame)} rx="6" fill="#f4f4f4" stroke="#c8c8c8"/>
      <text x="${rounded(frame.x + frame.width / 2)}" y="${frame.y + CAPTION_MIDDLE}" dy="0.35em">${frame.caption}</text>\n`,
    )}</g>
    ${primes.map(prime)}</svg>\n`;
}

/** One unit is 0.8 pt, and the picture is scaled down to a page's usual width of text. */
export function tikz({ width, rows, frames, primes, edges }: Drawing): string {
  const at = ({ x, y }: Point): string => `(${rounded(x)},${rounded(y)})`;
  const middle = (it: Box): string => at({ x: it.x + it.width / 2, y: it.y + it.height / 2 });
  const size = (it: Box): string => `minimum width=${rounded(it.width * 0.8)}pt, minimum height=${rounded(it.height * 0.8)}pt`;
  const line = (knots: Point[]): string => {
    const pieces = curves(knots).map((curve) => curve.map(at)).map(([from, to, end]) => ` .. controls ${from} and ${to} .. ${end}`);
    return [...knots.slice(0, 1).map(at), ...pieces].join("");
  };
  const scale = Math.min(1, 340 / (width * 0.8)).toFixed(2);
  return [
    "% The associated primes, ordered by inclusion. Embedded primes are dashed. It needs \\usepackage{tikz}.",
    `\\begin{tikzpicture}[x=0.8pt, y=-0.8pt, scale=${scale}, transform shape,`,
    "    isolated/.style={draw, fill=white, rounded corners=7pt, inner sep=1pt, font=\\footnotesize},",
    "    embedded/.style={isolated, densely dashed},",
    "    type/.style={draw=black!25, fill=black!4, rounded corners=4pt},",
    "    caption/.style={black!60, inner sep=0pt, font=\\scriptsize}]",
    ...edges.map(({ knots }) => `  \\draw[black!55] ${line(knots)};`),
    ...rows.map(({ label, y }) => `  \\node[caption, anchor=west] at ${at({ x: 0, y })} {${label}};`),
    ...frames.flatMap((frame) => [
      `  \\node[type, ${size(frame)}] at ${middle(frame)} {};`,
      `  \\node[caption] at ${at({ x: frame.x + frame.width / 2, y: frame.y + CAPTION_MIDDLE })} {${frame.caption.replace(" ·", ",")}};`,
    ]),
    ...primes.map((prime) => `  \\node[${kindOf(prime)}, ${size(prime)}] at ${middle(prime)} {$${prime.latex}$};`),
    "\\end{tikzpicture}",
    "",
  ].join("\n");
}
