// Asks which piece of a result is meant, and exports it to a new editor.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import { type Evaluator, type ExportFormat, exportRequest, type Piece, type Result } from "./protocol";
import { type Ask, asking } from "./questions";

/** The first of the languages that VS Code knows is taken. */
type Format = vscode.QuickPickItem & { format: ExportFormat; languages: string[]; evaluator?: Evaluator };

const FORMATS: Format[] = [
  { format: "singular", label: "Singular", languages: ["singular"] },
  { format: "latex", label: "LaTeX", languages: ["latex"] },
  { format: "macaulay2", label: "Macaulay2", languages: ["macaulay2"] },
  { format: "sage", label: "Sage", languages: ["sage", "python"] },
  { format: "proof", label: "Proof", description: "a script with which Singular checks the answer", languages: ["singular"] },
];

type Choice = vscode.QuickPickItem & { piece: Piece; latex?: string };

/** The answers that are computed. */
export function answersOf({ decomposition, hull, localizations }: Result): Choice[] {
  return [
    ...(decomposition ? [{ label: "Decomposition", piece: { what: "decomposition" as const }, latex: decomposition.latex }] : []),
    ...(hull ? [{ label: "Hull", piece: { what: "hull" as const }, latex: hull.latex }] : []),
    ...localizations.map(({ at, latex }) => ({ label: `Localization at ${at}`, piece: { what: "localization" as const, at }, latex })),
  ];
}

/** The answers, the primes alone, and each component. */
export function piecesOf(result: Result): Choice[] {
  const components = result.decomposition?.components ?? [];
  const parts = components.map(({ prime, dim }, part): Choice => ({
    label: `Component ${part + 1}`,
    description: `dim ${dim} · prime (${prime.join(", ").slice(0, 200) || "0"})`,
    piece: { what: "decomposition", part },
  }));
  const primes: Choice = { label: "Primes alone", piece: { what: "decomposition", part: "primes" } };
  return [...answersOf(result), ...(parts.length > 0 ? [primes, ...parts] : [])];
}

/** Asks only if there is more than one. */
export async function choose(ask: Ask, result: Result, choices: Choice[]): Promise<Choice | undefined> {
  if (choices.length === 0) {
    void vscode.window.showInformationMessage(`Nothing is computed for ${result.target.name} yet. Run Decompose first.`);
  }
  return choices.length > 1 ? await ask(`Which result of ${result.target.name}?`, choices) : choices[0];
}

/** A proof runs the script again. If that starts Singular, the choice says so. */
function formatsFor({ evaluator }: Result, { part }: Piece): Format[] {
  return FORMATS.filter(({ format }) => format !== "proof" || typeof part !== "number").map((choice) =>
    choice.format === "proof" && evaluator === "singular" ? { ...choice, label: "Proof, with Singular", evaluator } : choice,
  );
}

export async function exportResult(client: LanguageClient, result: Result, given?: Piece): Promise<void> {
  const chosen = await asking(async (ask) => {
    const piece = given ?? (await choose(ask, result, piecesOf(result)))?.piece;
    const format = piece && (await ask("Export as", formatsFor(result, piece)));
    return format && { ...format, piece };
  });
  if (!chosen) {
    return;
  }
  const request = { ...result.target, ...chosen.piece, format: chosen.format, evaluator: chosen.evaluator };
  const location = chosen.format === "proof" ? vscode.ProgressLocation.Notification : vscode.ProgressLocation.Window;
  const exported = await vscode.window.withProgress({ location, title: `Exporting ${result.target.name}`, cancellable: true }, (_, token) =>
    client.sendRequest(exportRequest, request, token).catch((error: Error) => {
      if (!token.isCancellationRequested) {
        void vscode.window.showErrorMessage(`${result.target.name} was not exported: ${error.message}`);
      }
    }),
  );
  if (exported) {
    const known = await vscode.languages.getLanguages();
    const language = chosen.languages.find((it) => known.includes(it)) ?? "plaintext";
    const document = await vscode.workspace.openTextDocument({ language, content: exported.text });
    await vscode.window.showTextDocument(document, vscode.window.visibleTextEditors[0]?.viewColumn);
  }
}
