// The messages that are Lasker's own. docs/protocol.md describes them.

import { NotificationType, type Position, type Range, RequestType } from "vscode-languageclient/node";

export type Evaluator = "lasker" | "singular";

export interface Target {
  uri: string;
  position?: Position;
  /** A selected expression. */
  range?: Range;
  name?: string;
  pass?: number;
  at?: string;
  evaluator?: Evaluator;
}

/** One of a value's answers, or a part of its decomposition. */
export interface Piece {
  what: "decomposition" | "hull" | "localization";
  at?: string;
  part?: "all" | "primes" | number;
}

export type ExportFormat = "singular" | "latex" | "macaulay2" | "sage" | "proof";

export interface Export {
  text: string;
  extension: string;
}

export interface Component {
  prime: string[];
  primary: string[];
  primeLatex: string;
  primaryLatex: string;
  dim: number;
  /** A number past 2⁵³ comes as its digits. */
  degree: number | string | null;
  multiplicity: number | string;
  lengthMultiplicity: number | string | null;
  embedded: boolean;
  /** Over the algebraic closure, once they are counted. */
  conjugates: number | string | null;
  /** The component is this power of its prime. */
  power: number | null;
  /** The indices of the components whose primes lie strictly inside this one's. */
  contains: number[];
}

export interface Answer {
  method: string;
  seconds: number;
  certified: boolean;
  notCertified: string | null;
  latex: string;
}

export interface Decomposition extends Answer {
  components: Component[];
  remarks: string[];
}

export interface Submodule extends Answer {
  generators: string[];
}

export interface Prime {
  prime: string[];
  primeLatex: string;
  dim: number;
  embedded: boolean;
}

/** One of the values that a statement in a loop or a procedure gives. */
export interface Pass {
  pass: number;
  label: string;
  call: string | null;
  summary: string | null;
  primes: (Prime & { new: boolean })[] | null;
  lostPrimes: string[][];
}

/** What is known of a decomposition that has not ended. */
export interface PartialResult {
  summary: string;
  hasAllMinimal: boolean;
  primes: (Prime & { primary: string[] | null; primaryLatex: string | null })[];
}

export interface Result {
  target: Target & { name: string };
  kind: "ideal" | "module";
  ring: string | null;
  running: boolean;
  error: string | null;
  /** False if it is of work that nobody asked for. */
  errorWasAsked: boolean;
  /** What a reader must know of where the value comes from. */
  notes: string[];
  evaluator: Evaluator | null;
  offeredEvaluator: Evaluator;
  /** The pass whose answers these are. */
  pass: number | null;
  passCount: number | null;
  passes: Pass[];
  decomposition: Decomposition | null;
  partial: PartialResult | null;
  hull: Submodule | null;
  localizations: (Submodule & { at: string })[];
}

export interface LocalizationChoice {
  label: string;
  detail: string;
  at: string;
}

export interface Job {
  job: number;
  title: string;
  uri: string;
  state: "running" | "queued";
}

export const resultRequest = new RequestType<Target, Result | null, void>("lasker/result");
export const exportRequest = new RequestType<Target & Piece & { format: ExportFormat }, Export, void>("lasker/export");
export const choicesRequest = new RequestType<Target, LocalizationChoice[] | null, void>("lasker/localizationChoices");
export const jobsNotification = new NotificationType<{ jobs: Job[] }>("lasker/jobs");
export const resultsChangedNotification = new NotificationType<{ uri: string }>("lasker/resultsChanged");

/** The progress of job 3 has the token `lasker/job/3`. */
export const JOB_TOKEN = /^lasker\/job\/(\d+)$/;
