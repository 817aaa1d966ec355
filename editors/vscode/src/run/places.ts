// Reads the place of an error from a line that Lasker or Singular printed.

export interface Place {
  /** The part of the printed line that becomes the link. */
  start: number;
  length: number;
  file?: string;
  /** From 1. */
  line?: number;
  column?: number;
  /** The source text that the message quotes. */
  quote?: string;
}

const FORMS = [
  /^\s*--> (?<link>(?<file>.+):(?<line>\d+):(?<column>\d+))\s*$/d,
  /^\s*(?<link>\d+ \| (?<quote>.*\S))/d,
  // A procedure is named `::f` or `file::f`, and text at the prompt `STDIN`.
  /\? error occurred in or before (?<link>(?:STDIN|(?<file>.*?)(?:::\S+)?) line (?<line>\d+)(?:: `(?<quote>.*)`)?)/d,
];

export function placeIn(printed: string): Place | undefined {
  const match = FORMS.map((form) => form.exec(printed)).find(Boolean);
  const [start, end] = match?.indices?.groups?.link ?? [];
  if (!match?.groups || start === undefined || end === undefined) {
    return undefined;
  }
  const { file, line, column, quote } = match.groups;
  return { start, length: end - start, file: file || undefined, line: Number(line) || undefined, column: Number(column) || undefined, quote };
}

/** The line of `lines` that is meant, from 0. Singular's count goes astray after an error, so its quote counts for more. */
export function lineOf(lines: string[], quote: string | undefined, guess: number): number {
  const wanted = quote?.replaceAll("\t", " ").trim();
  const quoting = wanted ? [...lines.keys()].filter((index) => lines[index]?.replaceAll("\t", " ").includes(wanted)) : [];
  return quoting.toSorted((left, right) => Math.abs(left - guess) - Math.abs(right - guess))[0] ?? guess;
}
