// Which documents hold Singular code.

import * as vscode from "vscode";
import type { DocumentSelector } from "vscode-languageclient/node";

const CELL = "vscode-notebook-cell";
const PROSE = ["markdown", "quarto"];
const MAGIC_HOSTS = ["python", "sage"];
const SIGNS = /^\s*(LIB\s*"|ring\s+[\w@]+\s*=.*;|category\s*=\s*"|proc\s+[\w@]+\s*\(|static\s+proc\s)/m;

export const scripts: DocumentSelector = ["file", "untitled", CELL].map((scheme) => ({ scheme, language: "singular" }));

/** Scripts, and the documents of other languages that may have Singular code in them. */
export const scriptsAndHosts: DocumentSelector = [
  ...scripts,
  ...PROSE.map((language) => ({ scheme: "file", language })),
  ...MAGIC_HOSTS.map((language) => ({ scheme: CELL, language })),
];

export function holdsSingular(document: vscode.TextDocument): boolean {
  if (PROSE.includes(document.languageId)) {
    return /(```|~~~)\s*\{?\.?singular/i.test(document.getText());
  }
  return document.languageId === "singular" || (document.uri.scheme === CELL && /^\s*%%singular/.test(document.getText()));
}

/** Other tools use the endings .lib and .tst too, so such a file is claimed by its content. */
export async function claimByContent(document: vscode.TextDocument): Promise<void> {
  const unclaimed = document.languageId === "plaintext" && /\.(lib|tst)$/.test(document.fileName);
  if (unclaimed && SIGNS.test(document.getText(new vscode.Range(0, 0, 200, 0)))) {
    await vscode.languages.setTextDocumentLanguage(document, "singular");
  }
}
