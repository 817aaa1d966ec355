// Real VS Code for the tests: code-server on loopback with the built .vsix, seen through Chromium.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";

import { chromium } from "playwright-core";

const DEADLINE_MS = 120_000;
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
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
  /** With `trusted: false`, VS Code treats the folder as one that the user has not trusted. */
  static async start({ settings = {}, workspaceSettings = {}, trusted = true } = {}) {
    const bench = new Workbench();
    const home = (bench.home = mkdtempSync(join(tmpdir(), "lasker-vscode-")));
    bench.folder = join(home, "project");
    cpSync(process.env.LASKER_FIXTURES, bench.folder, { recursive: true });
    writeSettings(join(bench.folder, ".vscode"), workspaceSettings);
    writeSettings(join(home, "data/User"), { ...SETTINGS, "security.workspace.trust.startupPrompt": "never", ...settings });

    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
    const program = [process.env.CODE_SERVER, "--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")];
    execFileSync(process.execPath, [...program, "--install-extension", process.env.LASKER_VSIX], { env });
    const options = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
    if (trusted) options.push("--disable-workspace-trust");
    bench.server = spawn(process.execPath, [...program, ...options], { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    // code-server lacks Microsoft's signing module, and says so for each page.
    createInterface(bench.server.stderr).on("line", (line) => line.includes("/vsda/") || console.error(line));
    try {
      await bench.connect(await addressOf(bench.server));
    } catch (error) {
      await bench.stop();
      throw error;
    }
    return bench;
  }

  async connect(address) {
    const executablePath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
    // No name resolves, so nothing can leave this machine.
    const args = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
    this.browser = await chromium.launch({ executablePath, args });
    this.page = await this.browser.newPage({ viewport: { width: 1400, height: 800 } });
    this.page.setDefaultTimeout(DEADLINE_MS);
    await this.page.goto(`${address}/?folder=${encodeURIComponent(this.folder)}`);
    await this.file("module.sing").waitFor();
  }

  async stop() {
    await this.browser?.close();
    if (this.server.exitCode === null) {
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

  /** Chooses from the list that is open. */
  async pick(label) {
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click({ timeout: 10_000 });
  }

  command(title) {
    return eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${title}`, { timeout: 10_000 });
      await this.pick(title);
    });
  }

  /** Clicks a lens until `outcome` holds: a click is lost if the lenses are redrawn at that moment. */
  runLens(title, outcome) {
    return eventually(async () => {
      const lens = this.page.locator(".codelens-decoration a", { hasText: title }).filter({ visible: true });
      await lens.first().click({ timeout: 10_000 });
      await outcome.filter({ visible: true }).first().waitFor({ timeout: 20_000 });
    });
  }

  async moveTo(line, column) {
    await this.page.keyboard.press("Control+g");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.pick(`line ${line}`);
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

  /** Keeps a picture in the folder that SCREENSHOTS names, if it is set. */
  async screenshot(name) {
    if (process.env.SCREENSHOTS) {
      await this.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`) });
    }
  }
}
