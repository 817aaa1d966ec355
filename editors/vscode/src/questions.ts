// Several choices in a row, in one picker. Between two pickers the focus would go back to the result
// panel, late, and that closes the second.

import * as vscode from "vscode";

/** Gives nothing if the user has dismissed the picker. */
export type Ask = <Item extends vscode.QuickPickItem>(title: string, items: Item[]) => Promise<Item | undefined>;

export async function asking<Answer>(questions: (ask: Ask) => Promise<Answer>): Promise<Answer> {
  const picker = vscode.window.createQuickPick();
  picker.matchOnDescription = true;
  let answer: (item?: vscode.QuickPickItem) => void = () => undefined;
  picker.onDidAccept(() => picker.selectedItems[0] && answer(picker.selectedItems[0]));
  picker.onDidHide(() => answer());
  const ask: Ask = (title, items) =>
    new Promise((resolve) => {
      answer = (picked) => resolve(items.find((item) => item === picked));
      Object.assign(picker, { title, items, value: "" });
      picker.show();
    });
  try {
    return await questions(ask);
  } finally {
    picker.dispose();
  }
}
