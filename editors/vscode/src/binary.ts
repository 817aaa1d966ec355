// Finds Lasker's binary and Singular's. Only absolute paths count, so no file of the workspace is run by accident.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";

import * as vscode from "vscode";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isAbsolute(path) && statSync(path).isFile();
  } catch {
    return false;
  }
}

function search(name: string, firstFolders: string[] = []): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  return [...firstFolders, ...(process.env.PATH ?? "").split(delimiter)].map((folder) => join(folder, file)).find(isProgram);
}

export function findSingular(): string {
  if (!vscode.workspace.isTrusted) {
    throw new Error("Singular is not started from a workspace that you have not trusted.");
  }
  const found = search("Singular");
  if (!found) {
    throw new Error("There is no Singular on the PATH. Install it, or run the script with Lasker.");
  }
  return found;
}

/** The binary that the settings name, or else the bundled one, or else the one on the PATH. */
export function findBinary(extension: vscode.Uri): string {
  // The manifest restricts this setting: VS Code ignores an untrusted workspace's value.
  const chosen = vscode.workspace.getConfiguration("lasker").get<string>("server.path");
  if (chosen) {
    const path = chosen.replace(/^~(?=[/\\])/, homedir());
    if (!isProgram(path)) {
      throw new Error(
        "The setting lasker.server.path is not the absolute path of a program. " +
          "Correct it, or clear it to use the server that comes with the extension.",
      );
    }
    return path;
  }
  const found = search("lasker", [join(extension.fsPath, "dist")]);
  if (!found) {
    throw new Error(
      "The lasker binary is missing. Run `cargo install --locked --path server` in Lasker's source " +
        "folder, or give its path in the setting lasker.server.path.",
    );
  }
  return found;
}
