// The commands of the palette and the menus. They act at the cursor; lenses and the panel pass their target.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import type { Panel } from "./panel/panel";
import { type Result, resultRequest, type Target } from "./protocol";
import type { Server } from "./server";

async function resultAt(client: LanguageClient, given?: Target | vscode.Uri): Promise<Result | null> {
  // A menu passes the document's address instead of a target.
  if (given && !(given instanceof vscode.Uri)) {
    const result = await client.sendRequest(resultRequest, given);
    return result && { ...result, target: { ...result.target, evaluator: given.evaluator } };
  }
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    return null;
  }
  const uri = client.code2ProtocolConverter.asUri(editor.document.uri);
  const position = client.code2ProtocolConverter.asPosition(editor.selection.active);
  return client.sendRequest(resultRequest, { uri, position });
}

/** Asks which of the computed answers is meant, unless there is only one. */
async function pickAnswer(result: Result): Promise<{ what: string; at?: string; latex: string } | undefined> {
  const { decomposition, hull, localizations } = result;
  const answers = [
    ...(decomposition ? [{ label: "Decomposition", what: "decomposition", latex: decomposition.latex }] : []),
    ...(hull ? [{ label: "Hull", what: "hull", latex: hull.latex }] : []),
    ...localizations.map(({ at, latex }) => ({ label: `Localization at ${at}`, what: "localization", at, latex })),
  ];
  if (answers.length === 0) {
    void vscode.window.showInformationMessage(`Nothing is computed for ${result.target.name} yet. Run Decompose first.`);
  }
  return answers.length > 1 ? vscode.window.showQuickPick(answers, { title: "Which result?" }) : answers[0];
}

export function registerEditorCommands(server: Server, panel: Panel): vscode.Disposable[] {
  const run = vscode.commands.executeCommand;
  const actions: Record<string, (result: Result) => Thenable<unknown>> = {
    decompose: ({ target }) => run("lasker.decompose", target),
    decomposeWithSingular: ({ target }) => run("lasker.decompose", { ...target, evaluator: "singular" }),
    hull: ({ target }) => run("lasker.hull", target),
    localize: ({ target }) => run("lasker.localize", target),
    async showResult(result) {
      panel.show(result);
      if (!result.decomposition && !result.running && !result.error) {
        await run("lasker.decompose", result.target);
      }
    },
    async insertResult(result) {
      const answer = await pickAnswer(result);
      return answer && run("lasker.insert", { ...result.target, what: answer.what, at: answer.at });
    },
    async copyLatex(result) {
      const answer = await pickAnswer(result);
      if (answer) {
        await vscode.env.clipboard.writeText(answer.latex);
        vscode.window.setStatusBarMessage("Copied as LaTeX", 3000);
      }
    },
  };
  return Object.entries(actions).map(([name, action]) =>
    vscode.commands.registerCommand(`lasker.editor.${name}`, async (given?: Target | vscode.Uri) => {
      const client = (await server.client()) ?? (await server.restart());
      const result = client && (await resultAt(client, given));
      if (result) {
        await action(result);
      } else if (client) {
        void vscode.window.showInformationMessage("Put the cursor on an ideal or module of a Singular script first.");
      }
    }),
  );
}
