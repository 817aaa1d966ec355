// Which documents hold Singular code.

import * as vscode from "vscode";
import type { DocumentSelector } from "vscode-languageclient/node";

const CELL = "vscode-notebook-cell";
const PROSE = ["markdown", "quarto"];
const MAGIC_HOSTS = ["python", "sage"];
const SIGNS = /^\s*(LIB\s*"|ring\s+[\w@]+\s*=.*;|category\s*=\s*"|proc\s+[\w@]+\s*\(|static\s+proc\s)/m;
/** For a file whose name says nothing: its first code loads a library or declares a ring. */
const SURE_SIGNS = /^(\s|\/\/[^\n]*\n|option\([^\n]*\n)*(LIB\s*"[^"\n]+"\s*;|ring\s+[\w@]+\s*=[^;]*[,[][^;]*;)/;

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

/** Other tools use .lib and .tst too, and scripts are also named .txt, .inp or nothing. So content decides. */
export async function claimByContent(document: vscode.TextDocument): Promise<void> {
  const signs = /\.(lib|tst)$/.test(document.fileName) ? SIGNS : SURE_SIGNS;
  const unclaimed = document.languageId === "plaintext" && document.uri.scheme === "file";
  if (unclaimed && signs.test(document.getText(new vscode.Range(0, 0, 200, 0)))) {
    await vscode.languages.setTextDocumentLanguage(document, "singular");
  }
}
