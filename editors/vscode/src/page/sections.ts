// The sections of the result panel's page, by the ids that they have in the shell.

import type { Shown } from "../messages";
import type { Result, Submodule } from "../protocol";
import { button, computation } from "./buttons";
import { componentCards, overview, provenance } from "./decomposition";
import { generatedBy } from "./formulas";
import { html, type Markup, type Piece } from "./markup";
import { partialCards, partialHeading } from "./partial";
import { passTable } from "./passes";

export function sections(shown: Shown): Record<string, Piece> {
  const { result } = shown;
  const decomposition = result?.decomposition;
  return {
    heading: heading(shown),
    state: result ? state(result) : html`<p><code>${shown.name}</code> is no longer in an open script.</p>`,
    passes: result && passTable(result),
    overview: decomposition ? overview(decomposition, result) : result?.partial && partialHeading(result.partial, result.running),
    components: decomposition ? componentCards(decomposition.components) : result?.partial && partialCards(result.partial),
    remarks: decomposition?.remarks?.map((remark) => html`<p class="note">${remark}</p>`),
    submodules: [
      result?.hull && submodule("Equidimensional hull", result.hull),
      result?.localizations.map((local) => submodule(html`Localization at <code>${local.at}</code>`, local)),
    ],
  };
}

function hasAnswer({ decomposition, hull, localizations }: Result): boolean {
  return decomposition !== null || hull !== null || localizations.length > 0;
}

function heading({ result, name, place, pinned }: Shown): Markup {
  const ring = result?.ring && html`<span class="note">${result.kind === "ideal" ? "of" : "over"} ${result.ring}</span>`;
  const pinning = pinned ? "It stays here. Click to follow the cursor." : "It follows the cursor. Click to keep it here.";
  return html`<div class="place">${button(place, { kind: "reveal" }, "link")}
      <button data-send="${JSON.stringify({ kind: "pin" })}" aria-pressed="${String(pinned)}" title="${pinning}">${pinned ? "Pinned" : "Pin"}</button></div>
    <h1>${result?.kind} <code>${name}</code> ${ring}</h1>
    ${result && html`<nav>${actions(result)}</nav>`}`;
}

function actions(result: Result): Piece {
  return [
    computation("Decompose", "lasker.editor.decompose", result),
    computation("Hull", "lasker.editor.hull", result),
    computation("Localize…", "lasker.editor.localize", result),
    hasAnswer(result) && [
      button("Insert…", { kind: "command", command: "lasker.editor.insertResult" }),
      button("Export…", { kind: "command", command: "lasker.editor.exportResult" }),
    ],
  ];
}

function state(result: Result): Piece {
  const { running, error, errorWasAsked, notes } = result;
  return [
    running && html`<p>Computing… ${button("Cancel", { kind: "command", command: "lasker.cancel" }, "link")}</p>`,
    error && (errorWasAsked || !running) && html`<p class="${errorWasAsked ? "error" : "note"}">No answer: ${error}</p>`,
    hasAnswer(result) || result.partial
      ? notes.map((note) => html`<p class="origin">${note}</p>`)
      : !running && !error && html`<p>Nothing is computed for its present value.</p>`,
  ];
}

function submodule(title: Piece, answer: Submodule): Markup {
  return html`<h2>${title}</h2><p class="note">${provenance(answer)}</p>
    <div class="submodule">${generatedBy(answer.latex, answer.generators)}</div>`;
}
