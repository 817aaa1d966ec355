// Recognizes Singular code by its content, when a document is opened and as it is typed or pasted.
// Other tools use .lib and .tst too, and scripts are also named .txt, .inp or nothing.

import * as vscode from "vscode";

import { isProse } from "./documents";

const READ = { lines: 200, characters: 20_000 };
const LIBRARY_SIGNS = /^[ \t]*(LIB\s*"|ring\s+[\w@]+\s*=.*;|category\s*=\s*"|proc\s+[\w@]+\s*\(|static\s+proc\s)/m;
/** Loads a library, or declares a ring. */
const TELLING_STATEMENT = String.raw`(LIB\s*"[^"\n]+"\s*;|ring\s+[\w@]+\s*=[^;,[]*[,[][^;]*;)`;
const FIRST_CODE_TELLS = new RegExp(String.raw`^(\s|//[^\n]*\n|option\([^\n]*\n)*${TELLING_STATEMENT}`);
const SOME_LINE_TELLS = new RegExp(String.raw`^[ \t]*${TELLING_STATEMENT}`, "m");

/** A document is claimed or offered once, so that the user's own choice of a language stands. */
const settled = new WeakSet<vscode.TextDocument>();

export async function claimByContent(document: vscode.TextDocument): Promise<void> {
  // VS Code guesses a language for an unsaved buffer, and knows none like this one.
  const isUnclaimed = document.isUntitled || (document.uri.scheme === "file" && document.languageId === "plaintext");
  if (document.languageId === "singular") {
    settled.add(document);
  }
  if (!isUnclaimed || settled.has(document) || isProse(document)) {
    return;
  }
  const head = document.getText(new vscode.Range(0, 0, READ.lines, 0)).slice(0, READ.characters);
  const isSure = (/\.(lib|tst)$/.test(document.fileName) ? LIBRARY_SIGNS : FIRST_CODE_TELLS).test(head);
  if (!isSure && (document.languageId === "markdown" || !SOME_LINE_TELLS.test(head))) {
    return;
  }
  settled.add(document);
  const question = `${vscode.workspace.asRelativePath(document.uri)} looks like Singular code.`;
  if (isSure || (await vscode.window.showInformationMessage(question, "Treat as Singular"))) {
    await vscode.languages.setTextDocumentLanguage(document, "singular");
  }
}
