// The picker behind "Localize…".

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import { choicesRequest, type Target } from "./protocol";

/** Offers the server's choices and whatever the user types. Gives nothing if it is dismissed. */
export async function pickIdeal(client: LanguageClient, target: Target): Promise<string | undefined> {
  const choices = (await client.sendRequest(choicesRequest, target)) ?? [];
  const offered = choices.map(({ label, detail, at }) => ({ label, description: detail, at }));
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { at: string }>();
  picker.title = `Localize ${target.name ?? "the ideal or module"} at`;
  picker.placeholder = "Pick an ideal, or type its generators or its name";
  picker.items = offered;
  picker.onDidChangeValue((value) => {
    const at = value.trim();
    picker.items = at ? [{ label: value, description: "as typed", at, alwaysShow: true }, ...offered] : offered;
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      resolve(picker.selectedItems[0]?.at);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}
