// Which documents hold Singular code.

import * as vscode from "vscode";
import type { DocumentSelector } from "vscode-languageclient/node";

export const CELL = "vscode-notebook-cell";
const MAGIC_HOSTS = ["python", "sage"];

/** Without their own extensions, Quarto and R Markdown are plain text to VS Code, so their endings count too. */
const prose = [
  ...["markdown", "quarto", "rmd"].map((language) => ({ scheme: "file", language })),
  { scheme: "file", pattern: "**/*.{qmd,Rmd,rmd}" },
];

export const scripts: DocumentSelector = ["file", "untitled", CELL].map((scheme) => ({ scheme, language: "singular" }));

/** Scripts, and the documents of other languages that may have Singular code in them. */
export const scriptsAndHosts: DocumentSelector = [...scripts, ...prose, ...MAGIC_HOSTS.map((language) => ({ scheme: CELL, language }))];

export function isProse(document: vscode.TextDocument): boolean {
  return vscode.languages.match(prose, document) > 0;
}

export function holdsSingular(document: vscode.TextDocument): boolean {
  if (isProse(document)) {
    return /(```|~~~)\s*\{?\.?singular/i.test(document.getText());
  }
  return document.languageId === "singular" || (document.uri.scheme === CELL && /^\s*%%singular/.test(document.getText()));
}

export async function openExample(extension: vscode.Uri): Promise<void> {
  const example = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, "media/example.sing"));
  const content = new TextDecoder().decode(example);
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "singular", content }));
}
