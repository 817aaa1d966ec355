// Real VS Code for the tests: code-server on loopback with the built .vsix, seen through Chromium.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";

import { launch, screenshot } from "./browser.mjs";

export const CODE = ".editor-instance .view-lines";
export const PROBLEMS = ".markers-panel";
export const STATUS = "[id='lasker.lasker.jobs']";
export const TERMINAL = ".xterm-rows";

const DEADLINE_MS = 1000 * Number(process.env.PATIENCE ?? 120);
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "terminal.integrated.gpuAcceleration": "off",
};

/** Repeats `attempt` until it no longer throws. */
export async function eventually(attempt) {
  const end = Date.now() + DEADLINE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > end) throw error;
      await pause(200);
    }
  }
}

function writeSettings(folder, settings) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "settings.json"), JSON.stringify(settings));
}

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
    if (address) {
      server.stdout.resume();
      return address;
    }
  }
  throw new Error("code-server ended before it listened");
}

export class Workbench {
  /**
   * With `trusted: false`, VS Code treats the folder as one that the user has not trusted. With
   * `twoFolders`, the first is behind a symbolic link, and the fixtures' `second` is the other.
   */
  async start({ settings = {}, workspaceSettings = {}, trusted = true, twoFolders = false } = {}) {
    const home = (this.home = mkdtempSync(join(tmpdir(), "lasker-vscode-")));
    this.folder = join(home, "project");
    cpSync(process.env.LASKER_FIXTURES, this.folder, { recursive: true });
    writeSettings(join(this.folder, ".vscode"), workspaceSettings);
    if (twoFolders) {
      renameSync(join(this.folder, "second"), join(home, "second"));
      renameSync(this.folder, join(home, "elsewhere"));
      symlinkSync(join(home, "elsewhere"), this.folder);
      this.workspace = join(home, "both.code-workspace");
      writeFileSync(this.workspace, JSON.stringify({ folders: [{ path: "project" }, { path: "second" }] }));
    }
    writeSettings(join(home, "data/User"), { ...SETTINGS, "security.workspace.trust.startupPrompt": "never", ...settings });

    // With VSCODE_CLI, it takes the PATH as it is, and does not ask a login shell.
    const env = { ...process.env, VSCODE_CLI: "1", EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
    const program = [process.env.CODE_SERVER, "--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")];
    execFileSync(process.execPath, [...program, "--install-extension", process.env.LASKER_VSIX], { env });
    const options = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
    if (trusted) options.push("--disable-workspace-trust");
    this.server = spawn(process.execPath, [...program, ...options], { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    // code-server lacks Microsoft's signing module and its guess of languages, and says so for each page.
    createInterface(this.server.stderr).on("line", (line) => /\/vsda\/|-languagedetection\//.test(line) || console.error(line));
    this.address = await addressOf(this.server);
    await this.connect();
  }

  async connect() {
    this.browser = await launch();
    this.page = await this.browser.newPage({ viewport: { width: 1400, height: 800 } });
    this.page.setDefaultTimeout(DEADLINE_MS);
    await this.page.goto(`${this.address}/?${new URLSearchParams(this.workspace ? { workspace: this.workspace } : { folder: this.folder })}`, { timeout: 120_000 });
    await this.file("module.sing").waitFor({ timeout: 120_000 });
  }

  /** Leaves the workspace for a window that has no folder, and these settings. */
  async openEmptyWindow(settings) {
    writeSettings(join(this.home, "data/User"), { ...SETTINGS, ...settings });
    await this.page.goto(`${this.address}/?ew=true`, { timeout: 120_000 });
    await this.page.locator(".editor-group-watermark", { hasText: "Open Folder" }).waitFor({ timeout: 120_000 });
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      const ended = once(this.server, "exit");
      process.kill(-this.server.pid, "SIGKILL");
      await ended;
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  file(name) {
    return this.page.locator(".explorer-folders-view").getByRole("treeitem", { name });
  }

  async open(name) {
    await eventually(async () => {
      await this.file(name).dblclick({ timeout: 10_000 });
      await this.page.locator(".tab.active", { hasText: name }).waitFor({ timeout: 10_000 });
    });
  }

  /** The visible text of all that `selector` matches, with plain spaces. */
  async text(selector, within = this.page) {
    const texts = await within.locator(selector).filter({ visible: true }).allInnerTexts();
    return texts.join("\n").replaceAll("\u00a0", " ").replace(/[\u200b-\u200d]/g, "");
  }

  sees(selector, pattern, within) {
    return eventually(async () => assert.match(await this.text(selector, within), pattern));
  }

  /** Chooses the item that `label` matches in the list that is open. The list reuses its rows, so match and click are one step. */
  async pick(label, timeout = DEADLINE_MS) {
    const pattern = typeof label === "string" ? `^${label.replace(/\W/g, "\\$&")}$` : label.source;
    await this.page.waitForFunction((source) => {
      const names = [...document.querySelectorAll(".quick-input-list .monaco-list-row .label-name")];
      const found = names.find((name) => name.checkVisibility() && new RegExp(source).test(name.textContent.trim()));
      found?.click();
      return found;
    }, pattern, { timeout });
  }

  /** Types `query` into the palette, and picks `label`. A late change of focus closes the palette, so this tries again. */
  fromPalette(query, label) {
    return eventually(async () => {
      // An open palette does not learn of an extension that has loaded since.
      if (await this.page.locator(".quick-input-widget").isVisible()) {
        await this.page.keyboard.press("Escape");
      }
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(query, { timeout: 10_000 });
      await this.pick(label, 10_000);
    });
  }

  command(title) {
    return this.fromPalette(`>${title}`, title);
  }

  /** Clicks a lens until `outcome` holds: a click is lost if the lenses are redrawn at that moment. */
  runLens(title, outcome) {
    return eventually(async () => {
      const lens = this.page.locator(".codelens-decoration a", { hasText: title }).filter({ visible: true });
      await lens.first().click({ timeout: 10_000 });
      await outcome.filter({ visible: true }).first().waitFor({ timeout: 20_000 });
    });
  }

  moveTo(line, column) {
    return this.fromPalette(`:${line}:${column}`, new RegExp(`line ${line} `));
  }

  seesInHover(pattern) {
    return eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.command("Show or Focus Hover");
      await this.page.locator(".monaco-hover").filter({ visible: true, hasText: pattern }).waitFor({ timeout: 5_000 });
      await this.page.keyboard.press("Escape");
    });
  }

  /** The page inside the result panel. */
  get panel() {
    return this.page.frameLocator("iframe.webview[src*='extensionId=lasker']").frameLocator("#active-frame");
  }

  /** The line of the editor that shows `text`, in its code or its hint. */
  line(text) {
    return this.page.locator(".view-line", { hasText: text });
  }

  /** Opens an unsaved buffer, and types `text` into it. */
  async typeIntoNewBuffer(text) {
    await this.command("File: New Untitled Text File");
    await this.page.locator(".tab.active", { hasText: "Untitled" }).waitFor();
    await this.page.locator(CODE).first().click({ position: { x: 600, y: 200 } });
    await this.page.keyboard.type(text);
  }

  /** Follows the link that the terminal makes of `text`. */
  followLink(text, outcome) {
    return eventually(async () => {
      const box = await this.page.locator(`${TERMINAL} > div`, { hasText: text }).filter({ visible: true }).last().evaluate((row, wanted) => {
        const { x, y, width, height } = row.getBoundingClientRect();
        const cell = row.firstElementChild.getBoundingClientRect().width / row.firstElementChild.textContent.length;
        return { x: x + Math.min(width, cell * (row.textContent.indexOf(wanted) + 1.5)), y: y + height / 2 };
      }, text);
      await this.page.mouse.move(box.x, box.y, { steps: 3 });
      await this.page.locator(".workbench-hover", { hasText: "ctrl + click" }).waitFor({ timeout: 5_000 });
      await this.page.keyboard.down("Control");
      await this.page.mouse.click(box.x, box.y);
      await this.page.keyboard.up("Control");
      await this.page.locator(".statusbar", { hasText: outcome }).waitFor({ timeout: 5_000 });
    });
  }

  /** After a test: keeps its picture, and closes its editors without saving. */
  async tidy(name) {
    await screenshot(this.page, name);
    await this.page.keyboard.press("Escape");
    await eventually(async () => {
      if ((await this.page.locator(".editor-group-container.empty").count()) > 0 && (await this.page.locator(".tab").count()) > 0) {
        await this.command("View: Join All Editor Groups");
      }
      for (let open = await this.page.locator(".tab").count(); open > 0; open -= 1) {
        await this.command("View: Revert and Close Editor");
      }
      assert.equal(await this.page.locator(".tab").count(), 0);
    });
  }
}
