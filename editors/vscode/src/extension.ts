// The extension's entry point. The server starts with the first document that holds Singular code.

import * as vscode from "vscode";

import { registerEditorCommands } from "./commands";
import { holdsSingular, openExample } from "./documents";
import { Panel } from "./panel";
import { claimByContent } from "./recognition";
import { registerRunCommands } from "./run/commands";
import { Server } from "./server";
import { Status } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context.extensionUri);
  const status = new Status();
  const panel = new Panel(context.extensionUri, server);
  running = server;

  const restartIfStarted = (): void => {
    if (server.wasStarted) {
      void server.restart();
    }
  };
  const inspect = (document: vscode.TextDocument): void => {
    void claimByContent(document);
    if (!server.wasStarted && holdsSingular(document)) {
      void server.client();
    }
  };

  context.subscriptions.push(
    status,
    panel,
    server.jobsChanged.event((jobs) => status.show(jobs)),
    server.jobAdvanced.event((step) => status.advance(step)),
    ...registerEditorCommands(server, panel),
    ...registerRunCommands(context.extensionUri, server),
    vscode.commands.registerCommand("lasker.newFile", () => openExample(context.extensionUri)),
    vscode.commands.registerCommand("lasker.showJobs", () => status.pickJobToCancel()),
    vscode.commands.registerCommand("lasker.restart", () => server.restart()),
    vscode.commands.registerCommand("lasker.cancelAll", async () => {
      if (await server.client()) {
        await vscode.commands.executeCommand("lasker.cancel");
      }
    }),
    vscode.workspace.onDidOpenTextDocument(inspect),
    vscode.workspace.onDidChangeTextDocument(({ document }) => inspect(document)),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("lasker.server")) {
        restartIfStarted();
      }
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfStarted),
  );
  vscode.workspace.textDocuments.forEach(inspect);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
