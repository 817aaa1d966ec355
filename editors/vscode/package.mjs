// Builds a .vsix that contains the server.
//
//   npm run package -- [--binary FILE] [--target PLATFORM] [--out FILE] [--images URL]
//
// Without --binary it builds the server with cargo. The platform is this machine's by default.
// --images is the address of this folder on the web. In GitHub's workflows it is known.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";

import { bundle } from "./bundle.mjs";

const here = import.meta.dirname;
const dist = join(here, "dist");
const { GITHUB_SERVER_URL, GITHUB_REPOSITORY, GITHUB_SHA } = process.env;
const { values } = parseArgs({
  options: {
    binary: { type: "string" },
    target: { type: "string", default: `${process.platform}-${process.arch}` },
    out: { type: "string" },
    images: { type: "string", default: GITHUB_SHA ? `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}/raw/${GITHUB_SHA}/editors/vscode` : "" },
  },
});

function buildServer() {
  const messages = execFileSync(
    "cargo",
    ["build", "--release", "--locked", "--package", "lasker", "--message-format", "json-render-diagnostics"],
    { cwd: here, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity },
  );
  return messages.trim().split("\n").map((line) => JSON.parse(line).executable).findLast(Boolean);
}

/** An extension's page may show only pictures from the web. Without their address, it leaves them out. */
function writeReadme() {
  const text = readFileSync(join(here, "README.md"), "utf8");
  writeFileSync(join(dist, "README.md"), values.images ? text : text.replace(/^!\[.*\n\n/gm, ""));
  return "dist/README.md";
}

await bundle(dist);
const server = join(dist, values.target.startsWith("win32") ? "lasker.exe" : "lasker");
cpSync(values.binary ?? buildServer(), server, { dereference: true });
chmodSync(server, 0o755);

await createVSIX({
  cwd: here,
  packagePath: resolve(values.out ?? join(here, `lasker-${values.target}.vsix`)),
  target: values.target,
  readmePath: writeReadme(),
  baseImagesUrl: values.images || undefined,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
