// Links the errors in the terminals of runs and prompts to their lines.

import { existsSync } from "node:fs";
import { resolve } from "node:path";

import * as vscode from "vscode";

import { lineOf, type Place, placeIn } from "./places";

/** The document whose code a terminal last got. */
interface Source {
  uri: vscode.Uri;
  folder: string;
  /** The file that was run, which for an unsaved buffer is a copy. */
  file?: string;
  /** For a prompt, where the last statement was taken from. */
  near?: number;
}

type Link = vscode.TerminalLink & { place: Place; source: Source };

export class ErrorLinks implements vscode.TerminalLinkProvider<Link> {
  private readonly prompts = new WeakMap<vscode.Terminal, Source>();
  private readonly runs = new Map<string, Source>();

  notePrompt(terminal: vscode.Terminal, source: Source): void {
    this.prompts.set(terminal, source);
  }

  noteRun(taskName: string, source: Source): void {
    this.runs.set(taskName, source);
  }

  provideTerminalLinks({ terminal, line }: vscode.TerminalLinkContext): Link[] {
    // A task's terminal is known only by its name, to which VS Code may add words.
    const [taskName] = [...this.runs.keys()].filter((name) => terminal.name.includes(name)).sort((left, right) => right.length - left.length);
    const source = this.prompts.get(terminal) ?? this.runs.get(taskName ?? "");
    const place = placeIn(line);
    if (!source || !place) {
      return [];
    }
    // Lasker prints a place, and below it a quote. In a run the place is exact; at a prompt it may name no file.
    const isUseful = source.file ? place.line : (place.quote ?? existsSync(resolve(source.folder, place.file ?? "")));
    if (!isUseful) {
      return [];
    }
    return [{ startIndex: place.start, length: place.length, tooltip: "Go to the line", place, source }];
  }

  async handleTerminalLink({ place, source }: Link): Promise<void> {
    const path = place.file && resolve(source.folder, place.file);
    const isOther = path && path !== source.file && existsSync(path);
    const document = await vscode.workspace.openTextDocument(isOther ? vscode.Uri.file(path) : source.uri);
    const guess = (isOther ? undefined : source.near) ?? (place.line ?? 1) - 1;
    const line = lineOf(document.getText().split(/\r?\n/), place.quote, guess);
    const start = document.validatePosition(new vscode.Position(line, (place.column ?? 1) - 1));
    const open = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    await vscode.window.showTextDocument(document, { viewColumn: open?.viewColumn, selection: new vscode.Range(start, start) });
  }
}
