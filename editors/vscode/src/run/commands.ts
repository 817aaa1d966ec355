// Running a script, whole or a statement at a time, with Lasker or with an installed Singular.

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";

import * as vscode from "vscode";

import { findBinary, findSingular } from "../binary";
import type { Evaluator } from "../protocol";
import type { Server } from "../server";
import { ErrorLinks } from "./links";
import { statementsAt, typeable } from "./statements";

const NAMES = { lasker: "Lasker", singular: "Singular" };

export function registerRunCommands(extension: vscode.Uri, server: Server): vscode.Disposable[] {
  const runner = new Runner(extension, server);
  const register = (name: string, action: (given: unknown) => Promise<void>): vscode.Disposable =>
    vscode.commands.registerCommand(name, (given?: unknown) =>
      action(given).catch((error: Error) => void vscode.window.showErrorMessage(error.message)),
    );
  return [
    runner,
    register("lasker.run", async (given) => runner.run(await scriptOf(given), chosenEvaluator())),
    register("lasker.runWithSingular", async (given) => runner.run(await scriptOf(given), "singular")),
    register("lasker.sendToPrompt", async () => runner.send(activeEditor(), chosenEvaluator())),
  ];
}

function activeEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.languageId !== "singular") {
    throw new Error("Open a Singular script first.");
  }
  return editor;
}

/** A button passes its document's address. Its editor need not be the active one, nor known here yet. */
async function scriptOf(given: unknown): Promise<vscode.TextDocument> {
  return given instanceof vscode.Uri ? await vscode.workspace.openTextDocument(given) : activeEditor().document;
}

function chosenEvaluator(): Evaluator {
  return vscode.workspace.getConfiguration("lasker").get("runWith") === "singular" ? "singular" : "lasker";
}

function folderOf({ uri, isUntitled }: vscode.TextDocument): string {
  return isUntitled ? (vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir()) : dirname(uri.fsPath);
}

class Runner implements vscode.Disposable {
  private readonly links = new ErrorLinks();
  private readonly linking = vscode.window.registerTerminalLinkProvider(this.links);
  /** By evaluator and folder, since a script's paths are relative to its own. */
  private readonly prompts = new Map<string, vscode.Terminal>();
  /** Holds the copies of unsaved buffers. */
  private scratch?: Promise<string>;
  private sending = Promise.resolve();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  /** A task, since its terminal stays when the program ends. */
  async run(document: vscode.TextDocument, evaluator: Evaluator): Promise<void> {
    const program = this.program(evaluator);
    const file = await this.fileOf(document);
    const name = vscode.workspace.asRelativePath(document.uri) + (evaluator === "singular" ? " in Singular" : "");
    await endTask(name);
    const execution = new vscode.ProcessExecution(program, [evaluator === "lasker" ? "run" : "-q", file], { cwd: folderOf(document) });
    const task = new vscode.Task({ type: "lasker", script: name }, vscode.TaskScope.Workspace, name, "Lasker", execution, []);
    task.presentationOptions = { clear: true, echo: false, showReuseMessage: false, panel: vscode.TaskPanelKind.Dedicated };
    this.links.noteRun(name, { uri: document.uri, file, folder: folderOf(document) });
    await vscode.tasks.executeTask(task);
  }

  /** Keys that are pressed in quick succession take their turns, so that no statement is sent twice. */
  send(editor: vscode.TextEditor, evaluator: Evaluator): Promise<void> {
    const sent = this.sending.then(() => this.sendNow(editor, evaluator));
    this.sending = sent.catch(() => undefined);
    return sent;
  }

  dispose(): void {
    this.linking.dispose();
    void this.scratch?.then((folder) => rm(folder, { recursive: true, force: true }));
  }

  private async sendNow(editor: vscode.TextEditor, evaluator: Evaluator): Promise<void> {
    const { document, selection } = editor;
    let range: vscode.Range | undefined = selection;
    if (selection.isEmpty) {
      const client = (await this.server.client()) ?? (await this.server.restart());
      range = client && (await statementsAt(client, document, selection.active.line));
    }
    if (!range) {
      return;
    }
    const prompt = this.prompt(evaluator, folderOf(document));
    this.links.notePrompt(prompt, { uri: document.uri, folder: folderOf(document), near: range.start.line });
    prompt.show(true);
    prompt.sendText(typeable(document.getText(range)));
    if (selection.isEmpty) {
      const next = document.validatePosition(new vscode.Position(range.end.line + 1, 0));
      editor.selection = new vscode.Selection(next, next);
      editor.revealRange(editor.selection);
    }
  }

  private program(evaluator: Evaluator): string {
    return evaluator === "singular" ? findSingular() : findBinary(this.extension);
  }

  private prompt(evaluator: Evaluator, cwd: string): vscode.Terminal {
    const key = `${evaluator} ${cwd}`;
    let prompt = this.prompts.get(key);
    if (!prompt || prompt.exitStatus) {
      const shellArgs = [evaluator === "lasker" ? "repl" : "-q"];
      prompt = vscode.window.createTerminal({ name: `${NAMES[evaluator]} prompt`, shellPath: this.program(evaluator), shellArgs, cwd, isTransient: true });
      this.prompts.set(key, prompt);
    }
    return prompt;
  }

  /** The file that has the document's present text. */
  private async fileOf(document: vscode.TextDocument): Promise<string> {
    if (document.uri.scheme === "file") {
      if (document.isDirty && !(await document.save())) {
        throw new Error("The script was not run, since it could not be saved.");
      }
      return document.uri.fsPath;
    }
    this.scratch ??= mkdtemp(join(tmpdir(), "lasker-"));
    const copy = join(await this.scratch, `${document.uri.path.replace(/[^\w-]+/g, "_")}.sing`);
    await writeFile(copy, document.getText());
    return copy;
  }
}

/** Singular waits at its prompt after a script, so a second run replaces the first. */
async function endTask(name: string): Promise<void> {
  const running = vscode.tasks.taskExecutions.find(({ task }) => task.definition.type === "lasker" && task.name === name);
  if (running) {
    await new Promise<void>((resolve) => {
      const listener = vscode.tasks.onDidEndTask(({ execution }) => {
        if (execution === running) {
          listener.dispose();
          resolve();
        }
      });
      running.terminate();
    });
  }
}
