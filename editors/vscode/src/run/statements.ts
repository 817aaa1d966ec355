// What Shift+Enter sends. The server's parser says where a statement begins and ends.

import * as vscode from "vscode";
import { type LanguageClient, type SelectionRange, SelectionRangeRequest } from "vscode-languageclient/node";

const NO_CODE = /^\s*(\/\/.*)?$/;

/** The whole top-level statements on the first line of code from `from` on. A line of a loop or a procedure gives all of it. */
export async function statementsAt(client: LanguageClient, document: vscode.TextDocument, from: number): Promise<vscode.Range | undefined> {
  let line = from;
  while (line < document.lineCount && NO_CODE.test(document.lineAt(line).text)) {
    line += 1;
  }
  if (line === document.lineCount) {
    return undefined;
  }
  // The last line of one statement may begin the next.
  let lines = wholeLines(document, new vscode.Range(line, 0, line, 0));
  for (;;) {
    const grown = wholeLines(document, lines.union(await around(client, document, lines)));
    if (grown.isEqual(lines)) {
      return lines;
    }
    lines = grown;
  }
}

function wholeLines(document: vscode.TextDocument, { start, end }: vscode.Range): vscode.Range {
  return document.lineAt(start.line).range.union(document.lineAt(end.line).range);
}

/** The top-level statements that hold the first and the last code of `lines`. */
async function around(client: LanguageClient, document: vscode.TextDocument, lines: vscode.Range): Promise<vscode.Range> {
  const last = document.lineAt(lines.end.line).text.trimEnd();
  const positions = [
    { line: lines.start.line, character: document.lineAt(lines.start.line).firstNonWhitespaceCharacterIndex },
    { line: lines.end.line, character: Math.max(0, last.length - 1) },
  ];
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  const found = (await client.sendRequest(SelectionRangeRequest.type, { textDocument, positions })) ?? [];
  return found.reduce((all, chain) => all.union(topLevel(client, document, chain)), lines);
}

/** A chain of selections ends with a statement and the script, unless the script is that statement and nothing else. */
function topLevel(client: LanguageClient, document: vscode.TextDocument, chain: SelectionRange): vscode.Range {
  const ranges: vscode.Range[] = [];
  for (let link: SelectionRange | undefined = chain; link; link = link.parent) {
    ranges.unshift(client.protocol2CodeConverter.asRange(link.range));
  }
  const [whole = new vscode.Range(0, 0, 0, 0), inner = whole] = ranges;
  const lineBefore = document.getText(new vscode.Range(whole.start, inner.start)).trimEnd().split("\n").at(-1) ?? "";
  const beginsStatement = /^$|[;}]$|\/\/|\*\/$/.test(lineBefore);
  return beginsStatement || /^\s|\s$/.test(document.getText(whole)) ? inner : whole;
}

/** At a prompt, a tab asks for completion, and other control characters are keys too. */
export function typeable(code: string): string {
  return code.replaceAll("\t", " ").replace(/[^\P{Cc}\n]/gu, "");
}
