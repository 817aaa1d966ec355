// The result panel's page in plain Chromium, with a stand-in for the editor around it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { bundle } from "../bundle.mjs";
import { launch } from "./browser.mjs";
import { load } from "./modules.mjs";

const ORIGIN = "https://panel.invalid";
/** Each colour in VS Code's default dark theme and its light one. */
const COLOURS = {
  foreground: ["#ccc", "#3b3b3b"],
  descriptionForeground: ["#9d9d9d", "#3b3b3b"],
  errorForeground: ["#f85149", "#f85149"],
  focusBorder: ["#0078d4", "#005fb8"],
  "editor-background": ["#1f1f1f", "#fff"],
  "editorWarning-foreground": ["#cca700", "#bf8803"],
  "charts-blue": ["#3794ff", "#1a85ff"],
  "charts-green": ["#89d185", "#388a34"],
  "textLink-foreground": ["#4daafc", "#005fb8"],
  "textBlockQuote-background": ["#2b2b2b", "#f8f8f8"],
  "widget-border": ["#313131", "#e5e5e5"],
  "button-border": ["#ffffff12", "#0000001a"],
  "button-secondaryBackground": ["#313131", "#e5e5e5"],
  "button-secondaryForeground": ["#ccc", "#3b3b3b"],
  "inputOption-activeBackground": ["#2489db82", "#bed6ed"],
  "inputOption-activeBorder": ["#2488db", "#005fb8"],
  "inputOption-activeForeground": ["#fff", "#000"],
};

function themeSheet(theme) {
  const colours = Object.entries(COLOURS).map(([name, both]) => `--vscode-${name}: ${both[theme === "dark" ? 0 : 1]};`);
  return `:root { ${colours.join(" ")} --vscode-font-family: system-ui, sans-serif; background: var(--vscode-editor-background); }
    body { margin: 0; font: 13px var(--vscode-font-family); color: var(--vscode-foreground); }`;
}

export class Pages {
  static async start() {
    const pages = new Pages();
    pages.folder = mkdtempSync(join(tmpdir(), "lasker-page-"));
    await bundle(join(pages.folder, "dist"));
    pages.shell = (await load("shell.ts")).shell(ORIGIN, (path) => `${ORIGIN}/${path}`);
    pages.browser = await launch();
    return pages;
  }

  async stop() {
    await this.browser.close();
    rmSync(this.folder, { recursive: true });
  }

  /** Shows `result` in a new page, which closes the last. `page.sent()` gives its messages to the editor. */
  async open(result, { width = 600, height = 900, theme = "dark" } = {}) {
    await this.page?.close();
    const page = (this.page = await this.browser.newPage({ viewport: { width, height } }));
    await page.route(`${ORIGIN}/**`, (route) => {
      const path = new URL(route.request().url()).pathname;
      const root = path.startsWith("/dist/") ? this.folder : join(import.meta.dirname, "..");
      return route.fulfill(path === "/" ? { contentType: "text/html", body: this.shell } : { path: join(root, path) });
    });
    await page.addInitScript(() => {
      window.sent = [];
      window.acquireVsCodeApi = () => ({ postMessage: (message) => window.sent.push(message) });
    });
    await page.goto(ORIGIN);
    await page.addStyleTag({ content: themeSheet(theme) });
    page.sent = () => page.evaluate(() => window.sent.slice(1));
    page.show = (shown) =>
      page.evaluate((data) => {
        window.dispatchEvent(new MessageEvent("message", { data }));
        return document.fonts.ready.then(() => undefined);
      }, shown);
    await page.show({ result, name: result.target.name, place: "script.sing:3", pinned: false });
    return page;
  }
}
