// Buttons that send a message to the panel.

import type { PageCommand, PageMessage } from "../messages";
import type { Result } from "../protocol";
import { html, type Markup, type Piece } from "./markup";

export function button(label: Piece, message: PageMessage, style: "plain" | "link" = "plain"): Markup {
  return html`<button class="${style}" data-send="${JSON.stringify(message)}">${label}</button>`;
}

/** A button that starts Singular says so. */
export function computation(label: string, command: PageCommand, { offeredEvaluator }: Result, style?: "link"): Markup {
  return offeredEvaluator === "singular"
    ? button(label.replace(/…?$/, " with Singular$&"), { kind: "command", command, evaluator: "singular" }, style)
    : button(label, { kind: "command", command }, style);
}
