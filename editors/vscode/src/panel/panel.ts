// The result panel: one webview that follows an ideal or module through jobs and edits.

import * as vscode from "vscode";

import { type Result, resultRequest } from "../protocol";
import type { Server } from "../server";
import { gonePage, PAGE_COMMANDS, resultPage } from "./page";

export class Panel implements vscode.Disposable {
  private view?: vscode.WebviewPanel;
  private target?: Result["target"];
  /** Counts what was shown or asked for, so that a late answer cannot replace a newer one. */
  private turn = 0;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  show(result: Result): void {
    this.turn += 1;
    this.view ??= this.create();
    this.view.reveal(undefined, true);
    this.render(result);
  }

  async refresh(uri: string): Promise<void> {
    if (!this.view || this.target?.uri !== uri) {
      return;
    }
    const turn = ++this.turn;
    const client = await this.server.client();
    const result = await client?.sendRequest(resultRequest, this.target).catch(() => null);
    if (turn === this.turn) {
      this.render(result ?? null);
    }
  }

  dispose(): void {
    this.view?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const view = vscode.window.createWebviewPanel(
      "lasker.result",
      "Lasker",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableCommandUris: PAGE_COMMANDS, enableFindWidget: true, localResourceRoots: [this.extension] },
    );
    view.onDidDispose(() => (this.view = undefined));
    return view;
  }

  private render(result: Result | null): void {
    this.target = result?.target ?? this.target;
    if (!this.view || !this.target) {
      return;
    }
    const { webview } = this.view;
    const sheets = ["dist/katex/katex.min.css", "media/panel.css"].map((path) =>
      webview.asWebviewUri(vscode.Uri.joinPath(this.extension, path)).toString(),
    );
    const assets = { sheets, origin: webview.cspSource };
    this.view.title = `Lasker: ${this.target.name}`;
    webview.html = result ? resultPage(result, assets) : gonePage(this.target.name, assets);
  }
}
