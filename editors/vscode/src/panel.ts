// The result panel: one webview that follows the cursor unless it is pinned, and its value through jobs and edits.

import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";

import * as vscode from "vscode";

import { scriptsAndHosts } from "./documents";
import { PAGE_COMMANDS, type PageMessage, type PictureFormat, type Shown } from "./messages";
import { type Result, resultRequest, type Target } from "./protocol";
import type { Server } from "./server";
import { shell } from "./shell";

/** The cursor must rest this long, so that passing over a line does not fetch its answer. */
const FOLLOW_DELAY_MS = 120;
const PICTURES = { svg: { name: "SVG", ending: "svg" }, tikz: { name: "TikZ", ending: "tex" } };

function isSameSite(left: Target, right?: Target): boolean {
  return left.uri === right?.uri && left.name === right.name && left.position?.line === right.position?.line;
}

export class Panel implements vscode.Disposable {
  private view?: vscode.WebviewPanel;
  private target?: Result["target"];
  private result: Result | null = null;
  private pinned = false;
  /** What was asked for and has not come yet. A later question replaces it. */
  private awaited?: { target: Target; orStay: boolean };
  private following?: NodeJS.Timeout;
  private readonly listeners: vscode.Disposable[];

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {
    this.listeners = [
      server.resultsChanged.event((uri) => this.refresh(uri)),
      server.asked.event((target) => this.showAnswerTo(target)),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
    ];
  }

  show({ uri, position, range, name, pass }: Target): Promise<void> {
    clearTimeout(this.following);
    this.view ??= this.create();
    this.view.reveal(undefined, true);
    return this.load({ uri, position, range, name, pass });
  }

  togglePin(): void {
    this.pinned = !this.pinned;
    this.post();
  }

  dispose(): void {
    this.listeners.forEach((listener) => void listener.dispose());
    this.view?.dispose();
  }

  private showAnswerTo(target: Target): void {
    if (this.view || vscode.workspace.getConfiguration("lasker").get("openPanel")) {
      void this.show(target);
    }
  }

  private refresh(uri: string): void {
    const { target, orStay } = this.awaited ?? { target: this.target, orStay: false };
    if (this.view && target?.uri === uri) {
      void this.load(target, orStay);
    }
  }

  private follow(editor?: vscode.TextEditor): void {
    if (!this.view || this.pinned || editor !== vscode.window.activeTextEditor) {
      return;
    }
    if (editor && vscode.languages.match(scriptsAndHosts, editor.document)) {
      const { line, character } = editor.selection.active;
      const target = { uri: editor.document.uri.toString(), position: { line, character } };
      clearTimeout(this.following);
      this.following = setTimeout(() => void this.load(target, true), FOLLOW_DELAY_MS);
    }
  }

  /** With `orStay`, the present value stays if `target` names none, or names it again. */
  private async load(target: Target, orStay = false): Promise<void> {
    const question = (this.awaited = { target, orStay });
    const client = await this.server.client();
    const result = (await client?.sendRequest(resultRequest, target).catch(() => null)) ?? null;
    if (this.awaited !== question) {
      return;
    }
    this.awaited = undefined;
    const staysAtPass = result && this.target?.pass !== undefined && isSameSite(result.target, this.target);
    if (orStay && this.target && (!result || staysAtPass)) {
      return this.load(this.target);
    }
    this.result = result;
    this.target = result ? { ...result.target, pass: target.pass } : this.target;
    this.post();
  }

  private post(): void {
    if (!this.view || !this.target) {
      return;
    }
    const { name, uri, position } = this.target;
    const address = vscode.Uri.parse(uri);
    const place = address.scheme === "file" || address.scheme === "untitled"
      ? `${vscode.workspace.asRelativePath(address)}:${(position?.line ?? 0) + 1}`
      : basename(address.path);
    this.view.title = `Lasker: ${name}`;
    void this.view.webview.postMessage({ result: this.result, name, place, pinned: this.pinned } satisfies Shown);
  }

  private create(): vscode.WebviewPanel {
    const view = vscode.window.createWebviewPanel(
      "lasker.result",
      "Lasker",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableFindWidget: true, localResourceRoots: [this.extension] },
    );
    const { webview } = view;
    view.iconPath = vscode.Uri.joinPath(this.extension, "media/file.svg");
    webview.html = shell(webview.cspSource, (path) => webview.asWebviewUri(vscode.Uri.joinPath(this.extension, path)).toString());
    webview.onDidReceiveMessage((message: PageMessage) => this.receive(message));
    view.onDidDispose(() => {
      this.view = this.target = undefined;
      this.pinned = false;
    });
    return view;
  }

  private async receive(message: PageMessage): Promise<void> {
    const { target } = this;
    if (!target) {
      return;
    }
    switch (message.kind) {
      case "ready":
        return this.post();
      case "pin":
        return this.togglePin();
      case "reveal":
        return reveal(target);
      case "pass":
        return this.load({ ...target, pass: message.pass });
      case "save":
        return savePicture(target, message.format, message.text);
      case "command":
        if (PAGE_COMMANDS.includes(message.command)) {
          const piece = message.piece ? [message.piece] : [];
          await vscode.commands.executeCommand(message.command, { ...target, evaluator: message.evaluator }, ...piece);
        }
    }
  }
}

async function reveal({ uri, position }: Target): Promise<void> {
  const address = vscode.Uri.parse(uri);
  const start = new vscode.Position(position?.line ?? 0, position?.character ?? 0);
  const open = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === address.toString());
  await vscode.window.showTextDocument(address, { viewColumn: open?.viewColumn ?? vscode.ViewColumn.One, selection: new vscode.Range(start, start) });
}

async function savePicture({ uri, name }: Result["target"], format: PictureFormat, text: string): Promise<void> {
  const { name: formatName, ending } = PICTURES[format];
  const script = vscode.Uri.parse(uri);
  const folder = script.scheme === "untitled" ? (vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir()) : dirname(script.fsPath);
  const defaultUri = vscode.Uri.file(join(folder, `${name.replace(/\W+/g, "_").slice(0, 40)}-primes.${ending}`));
  const chosen = await vscode.window.showSaveDialog({ defaultUri, title: `Save the diagram as ${formatName}`, filters: { [formatName]: [ending] } });
  try {
    await (chosen && vscode.workspace.fs.writeFile(chosen, Buffer.from(text)));
  } catch (error) {
    void vscode.window.showErrorMessage(`The diagram was not saved. ${(error as Error).message}`);
  }
}
