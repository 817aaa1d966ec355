// Starts and stops the language server, and passes on what it reports.

import * as vscode from "vscode";
import { type DynamicFeature, LanguageClient, type Middleware, State, type StaticFeature } from "vscode-languageclient/node";

import { findBinary } from "./binary";
import { scripts, scriptsAndHosts } from "./documents";
import { pickIdeal } from "./localize";
import { type Job, JOB_TOKEN, jobsNotification, resultsChangedNotification, type Target } from "./protocol";

const COMPUTATIONS = ["lasker.decompose", "lasker.hull", "lasker.localize"];

const ownCapabilities: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = {
      laskerNotifications: true,
      laskerShow: true,
      laskerUntrusted: !vscode.workspace.isTrusted,
      triggerParameterHints: true,
    };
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
  readonly jobAdvanced = new vscode.EventEmitter<{ job: number; activity: string }>();
  readonly resultsChanged = new vscode.EventEmitter<string>();
  /** The user has asked for a computation on this target. */
  readonly asked = new vscode.EventEmitter<Target>();
  private readonly log = vscode.window.createOutputChannel("Lasker");
  private started?: Promise<LanguageClient | undefined>;
  /** The client, also while it waits for the server's first answer. */
  private current?: LanguageClient;

  constructor(private readonly extension: vscode.Uri) {}

  get wasStarted(): boolean {
    return this.started !== undefined;
  }

  /** The client, started on first use. If it cannot start, the user is told why, once. */
  client(): Promise<LanguageClient | undefined> {
    this.started ??= this.start();
    return this.started;
  }

  restart(): Promise<LanguageClient | undefined> {
    const restarted: Promise<LanguageClient | undefined> = this.stop().then(() =>
      // Of two restarts at once, only the later starts a server.
      this.started === restarted ? this.start() : this.started,
    );
    this.started = restarted;
    return restarted;
  }

  async stop(): Promise<void> {
    const client = this.current;
    this.current = undefined;
    // A server that hangs is killed, by the client's script terminateProcess.sh, and that counts as stopped.
    await client?.dispose().catch(() => undefined);
  }

  private async start(): Promise<LanguageClient | undefined> {
    let client: LanguageClient | undefined;
    try {
      this.current = client = this.newClient();
      await client.start();
      return client;
    } catch (error) {
      if (client === this.current) {
        void this.explain(error as Error);
      }
      return undefined;
    }
  }

  private newClient(): LanguageClient {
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
        middleware: this.middleware(() => client),
      },
    );
    client.registerFeature(ownCapabilities);
    client.onNotification(jobsNotification, ({ jobs }) => this.jobsChanged.fire(jobs));
    client.onNotification(resultsChangedNotification, ({ uri }) => this.resultsChanged.fire(uri));
    client.onDidChangeState(({ newState }) => {
      this.jobsChanged.fire([]);
      if (newState === State.Running) {
        // The features are registered after this event, and anew after each crash.
        client.start().then(() => keepToScripts(client), () => undefined);
      }
    });
    return client;
  }

  private middleware(client: () => LanguageClient): Middleware {
    return {
      executeCommand: async (command, args, next): Promise<unknown> => {
        const target = args[0] as Target | undefined;
        if (!target || !COMPUTATIONS.includes(command)) {
          return next(command, args);
        }
        const at = command === "lasker.localize" && !target.at ? await pickIdeal(client(), target) : target.at;
        if (at || command !== "lasker.localize") {
          await next(command, [{ ...target, at }]);
          this.asked.fire(target);
        }
        return null;
      },
      // A job's progress goes into our item of the status bar. VS Code would add a second spinner.
      handleWorkDoneProgress: (token, step, next) => {
        const job = JOB_TOKEN.exec(String(token))?.[1];
        if (job === undefined || step.kind === "end") {
          next(token, step);
        } else {
          this.jobAdvanced.fire({ job: Number(job), activity: step.message ?? "" });
        }
      },
    };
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
