// Builds all of dist/ but the server: the extension, the panel's page, and the files of libraries that they need.
import { chmodSync, cpSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";

import { build } from "esbuild";

const here = import.meta.dirname;
const LICENSES = {
  dagre: "node_modules/@dagrejs/dagre/LICENSE",
  katex: "node_modules/katex/LICENSE",
  "vscode-languageclient": "node_modules/vscode-languageclient/License.txt",
  lasker: "../../LICENSE",
};

export async function bundle(dist) {
  const copy = (from, to, options) => cpSync(join(here, from), join(dist, to), options);
  const compile = (entry, to, options) =>
    build({ entryPoints: [join(here, entry)], outfile: join(dist, to), bundle: true, minify: true, ...options });

  rmSync(dist, { recursive: true, force: true });
  await compile("src/extension.ts", "extension.js", { platform: "node", target: "node20", external: ["vscode"] });
  await compile("src/page/main.ts", "page.js", { target: "chrome122" });

  copy("node_modules/katex/dist/katex.min.css", "katex/katex.min.css");
  copy("node_modules/katex/dist/fonts", "katex/fonts", {
    recursive: true,
    filter: (path) => path.endsWith(".woff2") || statSync(path).isDirectory(),
  });
  // The language client looks for this beside its code, to kill a server that hangs.
  copy("node_modules/vscode-languageclient/lib/node/terminateProcess.sh", "terminateProcess.sh");
  chmodSync(join(dist, "terminateProcess.sh"), 0o755);
  copy("../../docs/images/vscode.png", "screenshot.png");
  for (const [name, path] of Object.entries(LICENSES)) {
    copy(path, `licenses/${name}.txt`);
  }
}
