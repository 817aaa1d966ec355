// The empty page of the result panel. It loads the extension's own files and nothing else.

import { html } from "./page/markup";

/** `address` gives the address of a file of the extension, which lies under `origin`. */
export function shell(origin: string, address: (path: string) => string): string {
  // KaTeX places its glyphs with style attributes.
  const policy = `default-src 'none'; script-src ${origin}; style-src ${origin} 'unsafe-inline'; font-src ${origin}`;
  return html`<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${address("dist/katex/katex.min.css")}">
    <link rel="stylesheet" href="${address("media/panel.css")}">
    </head><body>
    <header id="heading"></header>
    <div id="state"></div>
    <section id="passes"></section>
    <section class="decomposition">
      <div id="overview"></div>
      <figure id="diagram" hidden></figure>
      <ol id="components"></ol>
    </section>
    <div id="remarks"></div>
    <section id="submodules"></section>
    <script src="${address("dist/page.js")}"></script>
    </body></html>`.source;
}
