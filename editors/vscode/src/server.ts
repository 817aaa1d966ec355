// Starts and stops the language server, and passes on what it reports.

import * as vscode from "vscode";
import { type DynamicFeature, LanguageClient, State, type StaticFeature } from "vscode-languageclient/node";

import { findBinary } from "./binary";
import { scripts, scriptsAndHosts } from "./documents";
import { pickIdeal } from "./localize";
import { type Job, jobsNotification, resultsChangedNotification, type Target } from "./protocol";

const ownNotifications: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { laskerNotifications: true, laskerUntrusted: !vscode.workspace.isTrusted, triggerParameterHints: true };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

/** Leaves the formatting, outline and folding of Markdown and Python to their own extensions. */
function keepToScripts(client: LanguageClient): void {
  const offered = client.initializeResult?.capabilities;
  const features: [unknown, DynamicFeature<object>][] = [
    [offered?.documentFormattingProvider, client.getFeature("textDocument/formatting")],
    [offered?.documentRangeFormattingProvider, client.getFeature("textDocument/rangeFormatting")],
    [offered?.documentSymbolProvider, client.getFeature("textDocument/documentSymbol")],
    [offered?.foldingRangeProvider, client.getFeature("textDocument/foldingRange")],
  ];
  for (const [isOffered, feature] of features) {
    if (isOffered) {
      feature.clear();
      feature.register({ id: feature.registrationType.method, registerOptions: { documentSelector: scripts } });
    }
  }
}

export class Server {
  readonly jobsChanged = new vscode.EventEmitter<Job[]>();
  readonly resultsChanged = new vscode.EventEmitter<string>();
  private readonly log = vscode.window.createOutputChannel("Lasker");
  private started?: Promise<LanguageClient | undefined>;

  constructor(private readonly extension: vscode.Uri) {}

  get wasStarted(): boolean {
    return this.started !== undefined;
  }

  /** The client, started on first use. If it cannot start, the user is told why, once. */
  client(): Promise<LanguageClient | undefined> {
    this.started ??= this.start().catch((error: Error) => {
      void this.explain(error);
      return undefined;
    });
    return this.started;
  }

  restart(): Promise<LanguageClient | undefined> {
    const stopped = this.stop();
    this.started = stopped.then(() => {
      this.started = undefined;
      return this.client();
    });
    return this.started;
  }

  async stop(): Promise<void> {
    const client = await this.started;
    // A server that has crashed or hangs is killed, and that counts as stopped.
    await client?.dispose().catch(() => undefined);
  }

  private async start(): Promise<LanguageClient> {
    const level = vscode.workspace.getConfiguration("lasker").get<string>("server.log", "off");
    const env = level === "off" ? process.env : { ...process.env, LASKER_LOG: level };
    const client: LanguageClient = new LanguageClient(
      "lasker",
      "Lasker",
      { command: findBinary(this.extension), args: ["lsp"], options: { env } },
      {
        documentSelector: scriptsAndHosts,
        outputChannel: this.log,
        initializationOptions: () => ({ lasker: vscode.workspace.getConfiguration("lasker") }),
        synchronize: { configurationSection: "lasker" },
        middleware: {
          async executeCommand(command, args, next): Promise<unknown> {
            const target = args[0] as Target | undefined;
            if (command !== "lasker.localize" || !target || target.at) {
              return next(command, args);
            }
            const at = await pickIdeal(client, target);
            return at && next(command, [{ ...target, at }]);
          },
        },
      },
    );
    client.registerFeature(ownNotifications);
    client.onNotification(jobsNotification, ({ jobs }) => this.jobsChanged.fire(jobs));
    client.onNotification(resultsChangedNotification, ({ uri }) => this.resultsChanged.fire(uri));
    client.onDidChangeState(({ newState }) => {
      this.jobsChanged.fire([]);
      if (newState === State.Running) {
        // The features are registered after this event, and anew after each crash.
        client.start().then(() => keepToScripts(client), () => undefined);
      }
    });
    await client.start();
    return client;
  }

  private async explain(error: Error): Promise<void> {
    const choice = await vscode.window.showErrorMessage(`Lasker cannot start. ${error.message}`, "Open Setting", "Try Again");
    if (choice === "Open Setting") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "lasker.server.path");
    } else if (choice === "Try Again") {
      await this.restart();
    }
  }
}
