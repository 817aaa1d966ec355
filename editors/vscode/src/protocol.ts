// The messages that are Lasker's own. docs/protocol.md describes them.

import { NotificationType, type Position, RequestType } from "vscode-languageclient/node";

export type Evaluator = "lasker" | "singular";

export interface Target {
  uri: string;
  position?: Position;
  name?: string;
  at?: string;
  evaluator?: Evaluator;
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
  /** The indices of the components whose primes lie strictly inside this one's. */
  contains: number[];
}

export interface Answer {
  method: string;
  seconds: number;
  latex: string;
}

export interface Decomposition extends Answer {
  components: Component[];
  certified: boolean;
  notCertified: string | null;
}

export interface Submodule extends Answer {
  generators: string[];
}

export interface Result {
  target: Target & { name: string };
  kind: "ideal" | "module";
  ring: string | null;
  running: boolean;
  error: string | null;
  /** What a reader must know of where the value comes from. */
  notes: string[];
  offeredEvaluator: Evaluator;
  decomposition: Decomposition | null;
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
export const choicesRequest = new RequestType<Target, LocalizationChoice[] | null, void>("lasker/localizationChoices");
export const jobsNotification = new NotificationType<{ jobs: Job[] }>("lasker/jobs");
export const resultsChangedNotification = new NotificationType<{ uri: string }>("lasker/resultsChanged");
