// Lays out the Hasse diagram of the associated primes: one row for each dimension, larger primes higher up.
// Dagre orders each row and places it. Folded, the primes of one type share a node.

import { Graph, type GraphLabel, layout, type NodeLabel, type Point } from "@dagrejs/dagre";

import type { Component } from "../../protocol";
import { covers, type PrimeType, typesOf } from "../primes";
import { spelled } from "./spelling";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface DrawnPrime extends Box {
  index: number;
  embedded: boolean;
  label: string;
  latex: string;
}

export interface Frame extends Box {
  caption: string;
}

export interface Edge {
  /** The line runs down through these, and is vertical at each. */
  knots: Point[];
  /** The inclusions (upper, lower) that it stands for. */
  pairs: [number, number][];
}

export interface Drawing {
  width: number;
  height: number;
  rows: { label: string; y: number }[];
  frames: Frame[];
  primes: DrawnPrime[];
  edges: Edge[];
}

const AXIS = 38;
const MARGIN = 2;
const PRIME_HEIGHT = 20;
const GAP = 3;
const PADDING = 4;
const CAPTION_HEIGHT = 15;
const LETTER_WIDTH = 6.5;
/** Up to so many primes of so many letters are spelled out. Otherwise each is shown by its number. */
const SPELLED = { primes: 8, letters: 14 };
/** Past this, dagre takes seconds, and nobody can follow the edges. */
const UNFOLDED = { primes: 150, edges: 600 };

/** One prime or one type, with its parts placed relative to its corner. */
interface Node {
  dim: number;
  width: number;
  height: number;
  primes: DrawnPrime[];
  caption?: string;
}

export function canUnfold(components: Component[]): boolean {
  return components.length <= UNFOLDED.primes && covers(components).length <= UNFOLDED.edges;
}

export function drawingOf(components: Component[], folded: boolean): Drawing {
  const nodes = folded ? typesOf(components).map((type) => typeNode(type, components.length)) : primeNodes(components);
  const dims = [...new Set(nodes.map(({ dim }) => dim))].sort((left, right) => left - right);
  const links = linksBetween(nodes, components);
  const graph = arranged(nodes, dims, links);

  const rowGap = folded ? 22 : Math.min(30 + links.length / 3, 70);
  let top = MARGIN;
  const bands = dims.map((dim) => {
    const height = Math.max(...nodes.filter((node) => node.dim === dim).map((node) => node.height));
    const band = { top, middle: top + height / 2, bottom: top + height };
    top = band.bottom + rowGap;
    return band;
  });
  const bandAt = (row: number): (typeof bands)[number] => bands[row] ?? { top: 0, middle: 0, bottom: 0 };
  // Dagre is as content with the mirror image. Take the one in which the lowest row's numbers rise.
  const lowest = [...nodes.keys()].filter((id) => nodes[id]?.dim === dims.at(-1)).map((id) => graph.node(String(id)).x ?? 0);
  const side = (lowest[0] ?? 0) > (lowest.at(-1) ?? 0) ? -1 : 1;
  const placed = nodes.map((node, id) => {
    const row = dims.indexOf(node.dim);
    const middle = side * (graph.node(String(id)).x ?? 0);
    return { ...node, row, middle, x: middle - node.width / 2, y: bandAt(row).middle - node.height / 2 };
  });

  const edges = links.flatMap(({ upper, lower, pairs }) => {
    const [from, to] = [placed[upper], placed[lower]];
    if (!from || !to) {
      return [];
    }
    // Between its ends, dagre gives an edge a point in each gap and each row that it passes.
    const passed = (graph.edge(String(upper), String(lower)).points ?? []).slice(1, -1).filter((_, step) => step % 2 === 1);
    const knots = [
      ...[from.y + from.height, bandAt(from.row).bottom].map((y) => ({ x: from.middle, y })),
      ...passed.flatMap(({ x }, step) => [bandAt(from.row + 1 + step).top, bandAt(from.row + 1 + step).bottom].map((y) => ({ x: side * x, y }))),
      ...[bandAt(to.row).top, to.y].map((y) => ({ x: to.middle, y })),
    ];
    return [{ pairs, knots: knots.filter((knot, index) => knot.y !== knots[index - 1]?.y) }];
  });

  const xs = [...placed.flatMap(({ x, width }) => [x, x + width]), ...edges.flatMap(({ knots }) => knots.map(({ x }) => x))];
  const shift = AXIS - xs.reduce((left, right) => Math.min(left, right));
  return {
    width: xs.reduce((left, right) => Math.max(left, right)) + shift + MARGIN,
    height: top - rowGap + MARGIN,
    rows: dims.map((dim, row) => ({ label: `dim ${dim}`, y: bandAt(row).middle })),
    frames: placed.flatMap(({ x, y, width, height, caption }) => (caption === undefined ? [] : [{ x: x + shift, y, width, height, caption }])),
    primes: placed.flatMap(({ x, y, primes }) => primes.map((prime) => ({ ...prime, x: prime.x + x + shift, y: prime.y + y }))),
    edges: edges.map(({ knots, pairs }) => ({ pairs, knots: knots.map(({ x, y }) => ({ x: x + shift, y })) })),
  };
}

function numberWidth(count: number): number {
  return Math.max(PRIME_HEIGHT + 2, String(count).length * LETTER_WIDTH + 9);
}

function primeNodes(components: Component[]): Node[] {
  const spellings = components.length <= SPELLED.primes ? components.map(({ prime }) => spelled(prime)) : [];
  const areSpelled = spellings.every(({ length }) => length <= SPELLED.letters);
  return components.map(({ dim, embedded, primeLatex }, index) => {
    const spelling = areSpelled ? spellings[index] : undefined;
    const size = spelling
      ? { width: spelling.length * LETTER_WIDTH + 16, height: PRIME_HEIGHT + 4 }
      : { width: numberWidth(components.length), height: PRIME_HEIGHT };
    const number = String(index + 1);
    const prime = { x: 0, y: 0, ...size, index, embedded, label: spelling ?? number, latex: spelling ? primeLatex : number };
    return { dim, ...size, primes: [prime] };
  });
}

/** A frame with the type's numbers, and its primes in a grid. */
function typeNode({ dim, degree, length, embedded, primes }: PrimeType, total: number): Node {
  const caption = [`deg ${degree ?? "?"}`, length !== 1 && `len ${length ?? "?"}`].filter(Boolean).join(" · ");
  const cell = { width: numberWidth(total), height: PRIME_HEIGHT };
  const rows = Math.ceil(primes.length / Math.max(2, Math.ceil(Math.sqrt(primes.length * 1.5) - 0.5)));
  const columns = Math.ceil(primes.length / rows);
  const gridWidth = columns * (cell.width + GAP) - GAP;
  const width = Math.max(gridWidth, caption.length * 5.6) + 2 * PADDING;
  return {
    dim,
    caption,
    width,
    height: CAPTION_HEIGHT + rows * (cell.height + GAP) - GAP + PADDING,
    primes: primes.map((index, place) => ({
      ...cell,
      x: (width - gridWidth) / 2 + (place % columns) * (cell.width + GAP),
      y: CAPTION_HEIGHT + Math.floor(place / columns) * (cell.height + GAP),
      index,
      embedded,
      label: String(index + 1),
      latex: String(index + 1),
    })),
  };
}

interface Link {
  upper: number;
  lower: number;
  pairs: [number, number][];
}

function linksBetween(nodes: Node[], components: Component[]): Link[] {
  const nodeOf = new Map(nodes.flatMap(({ primes }, id) => primes.map(({ index }) => [index, id])));
  const links = new Map<string, Link>();
  for (const pair of covers(components)) {
    const [upper = 0, lower = 0] = pair.map((prime) => nodeOf.get(prime));
    const link = links.get(`${upper} ${lower}`) ?? { upper, lower, pairs: [] };
    link.pairs.push(pair);
    links.set(`${upper} ${lower}`, link);
  }
  return [...links.values()];
}

type Arrangement = Graph<GraphLabel, NodeLabel, { points?: Point[] }>;

function arranged(nodes: Node[], dims: number[], links: Link[]): Arrangement {
  // Dagre's own rankers would put a prime next to those below it, whatever its dimension.
  // It takes a function too, which its types leave out. It needs a rank between two rows, and adds a root above them.
  const byDimension = (ranked: Arrangement): void => {
    for (const id of ranked.nodes()) {
      ranked.node(id).rank = 2 * (dims.indexOf(nodes[Number(id)]?.dim ?? NaN) + 1);
    }
  };
  const graph: Arrangement = new Graph();
  graph.setGraph({ nodesep: 8, edgesep: 4, ranker: byDimension as unknown as GraphLabel["ranker"] });
  nodes.forEach(({ width, height }, id) => graph.setNode(String(id), { width, height }));
  links.forEach(({ upper, lower }) => graph.setEdge(String(upper), String(lower), {}));
  return layout(graph);
}
