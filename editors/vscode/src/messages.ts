// What the result panel and its page say to each other.

import type { Evaluator, Piece, Result } from "./protocol";

export interface Shown {
  /** Null once the value is no longer in an open script. */
  result: Result | null;
  name: string;
  /** Such as `curves.sing:3`. */
  place: string;
  pinned: boolean;
}

/** The only commands that the page may run. The panel adds the target. */
export const PAGE_COMMANDS = [
  "lasker.editor.decompose",
  "lasker.editor.hull",
  "lasker.editor.localize",
  "lasker.editor.countConjugates",
  "lasker.editor.insertResult",
  "lasker.editor.exportResult",
  "lasker.cancel",
] as const;

export type PageCommand = (typeof PAGE_COMMANDS)[number];

export type PictureFormat = "svg" | "tikz";

export type PageMessage =
  | { kind: "ready" }
  | { kind: "pin" }
  | { kind: "reveal" }
  | { kind: "pass"; pass: number }
  | { kind: "command"; command: PageCommand; evaluator?: Evaluator; piece?: Piece }
  | { kind: "save"; format: PictureFormat; text: string };
