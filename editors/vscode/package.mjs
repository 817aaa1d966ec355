// Builds a .vsix that contains the server.
//
//   npm run package -- [--binary FILE] [--target PLATFORM] [--out FILE]
//
// Without --binary it builds the server with cargo. The platform is this machine's by default.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const here = import.meta.dirname;
const dist = join(here, "dist");
const { values } = parseArgs({
  options: {
    binary: { type: "string" },
    target: { type: "string", default: `${process.platform}-${process.arch}` },
    out: { type: "string" },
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

rmSync(dist, { recursive: true, force: true });
await build({
  entryPoints: [join(here, "src/extension.ts")],
  outfile: join(dist, "extension.js"),
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});

const modules = join(here, "node_modules");
cpSync(join(modules, "katex/dist/katex.min.css"), join(dist, "katex/katex.min.css"));
cpSync(join(modules, "katex/dist/fonts"), join(dist, "katex/fonts"), {
  recursive: true,
  filter: (path) => path.endsWith(".woff2") || statSync(path).isDirectory(),
});
cpSync(join(modules, "katex/LICENSE"), join(dist, "licenses/katex.txt"));
cpSync(join(modules, "vscode-languageclient/License.txt"), join(dist, "licenses/vscode-languageclient.txt"));
cpSync(join(here, "../../LICENSE"), join(dist, "licenses/lasker.txt"));

const server = join(dist, values.target.startsWith("win32") ? "lasker.exe" : "lasker");
cpSync(values.binary ?? buildServer(), server, { dereference: true });
chmodSync(server, 0o755);

await createVSIX({
  cwd: here,
  packagePath: resolve(values.out ?? join(here, `lasker-${values.target}.vsix`)),
  target: values.target,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
