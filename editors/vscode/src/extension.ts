// The extension's entry point. The server starts with the first document that holds Singular code.

import * as vscode from "vscode";

import { registerEditorCommands } from "./commands";
import { claimByContent, holdsSingular } from "./documents";
import { Panel } from "./panel/panel";
import { Server } from "./server";
import { Status } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context.extensionUri);
  const status = new Status();
  const panel = new Panel(context.extensionUri, server);
  running = server;

  const startFor = (document: vscode.TextDocument): void => {
    if (!server.wasStarted && holdsSingular(document)) {
      void server.client();
    }
  };
  const restartIfStarted = (): void => {
    if (server.wasStarted) {
      void server.restart();
    }
  };
  const opened = (document: vscode.TextDocument): void => {
    void claimByContent(document);
    startFor(document);
  };

  context.subscriptions.push(
    status,
    panel,
    server.jobsChanged.event((jobs) => status.show(jobs)),
    server.resultsChanged.event((uri) => panel.refresh(uri)),
    ...registerEditorCommands(server, panel),
    vscode.commands.registerCommand("lasker.showJobs", () => status.pickJobToCancel()),
    vscode.commands.registerCommand("lasker.restart", () => server.restart()),
    vscode.commands.registerCommand("lasker.cancelAll", async () => {
      if (await server.client()) {
        await vscode.commands.executeCommand("lasker.cancel");
      }
    }),
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidChangeTextDocument(({ document }) => startFor(document)),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("lasker.server")) {
        restartIfStarted();
      }
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfStarted),
  );
  vscode.workspace.textDocuments.forEach(opened);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
