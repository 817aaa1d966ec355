// The commands of the palette and the menus. They act at the cursor; lenses and the panel pass their target.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import { answersOf, choose, exportResult, piecesOf } from "./exports";
import type { Panel } from "./panel";
import { type Piece, type Result, resultRequest, type Target } from "./protocol";
import { asking } from "./questions";
import type { Server } from "./server";

type Action = (result: Result, client: LanguageClient, piece?: Piece) => Thenable<unknown>;

const run = vscode.commands.executeCommand;

async function resultAt(client: LanguageClient, given?: Target | vscode.Uri): Promise<Result | null> {
  // A menu passes the document's address instead of a target.
  if (given && !(given instanceof vscode.Uri)) {
    const result = await client.sendRequest(resultRequest, given);
    return result && { ...result, target: { ...result.target, pass: given.pass, evaluator: given.evaluator } };
  }
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    return null;
  }
  const { document, selection } = editor;
  const convert = client.code2ProtocolConverter;
  const range = selection.isEmpty ? undefined : convert.asRange(selection);
  return client.sendRequest(resultRequest, { uri: convert.asUri(document.uri), position: convert.asPosition(selection.active), range });
}

function actionsFor(panel: Panel): Record<string, Action> {
  return {
    decompose: ({ target }) => run("lasker.decompose", target),
    decomposeWithSingular: ({ target }) => run("lasker.decompose", { ...target, evaluator: "singular" }),
    countConjugates: ({ target }) => run("lasker.decompose", { ...target, absolute: true }),
    hull: ({ target }) => run("lasker.hull", target),
    localize: ({ target }) => run("lasker.localize", target),
    async showResult(result) {
      await panel.show(result.target);
      if (!result.decomposition && !result.partial && !result.running && !result.errorWasAsked) {
        await run("lasker.decompose", result.target);
      }
    },
    async insertResult(result, _, given) {
      const piece = given ?? (await asking((ask) => choose(ask, result, piecesOf(result))))?.piece;
      return piece && run("lasker.insert", { ...result.target, ...piece });
    },
    exportResult: (result, client, given) => exportResult(client, result, given),
    async copyLatex(result) {
      const latex = (await asking((ask) => choose(ask, result, answersOf(result))))?.latex;
      if (latex) {
        await vscode.env.clipboard.writeText(latex);
        vscode.window.setStatusBarMessage("Copied as LaTeX", 3000);
      }
    },
  };
}

export function registerEditorCommands(server: Server, panel: Panel): vscode.Disposable[] {
  const register = ([name, action]: [string, Action]): vscode.Disposable =>
    vscode.commands.registerCommand(`lasker.editor.${name}`, async (given?: Target | vscode.Uri, piece?: Piece) => {
      const client = (await server.client()) ?? (await server.restart());
      const result = client && (await resultAt(client, given));
      if (result) {
        await action(result, client, given instanceof vscode.Uri ? undefined : piece);
      } else if (client) {
        void vscode.window.showInformationMessage("Open a Singular script that has an ideal or module first.");
      }
    });
  return [
    ...Object.entries(actionsFor(panel)).map(register),
    vscode.commands.registerCommand("lasker.show", (target: Target) => panel.show(target)),
  ];
}
