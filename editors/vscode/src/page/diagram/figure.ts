// The diagram in the page. It fits the panel until it is zoomed, and lights up the chain of a prime.

import type { PictureFormat } from "../../messages";
import type { Component } from "../../protocol";
import { html } from "../markup";
import { chainOf, numbersOf, typesOf } from "../primes";
import { canUnfold, type Drawing, drawingOf } from "./layout";
import { svg, tikz } from "./pictures";

/** More primes than this start folded. */
const FOLD_ABOVE = 10;
const ZOOM = { step: 1.4, least: 0.1, most: 5 };

const LEGEND = html`<span class="tag isolated">isolated</span> <span class="tag embedded">embedded</span>
  Point at a prime to see what it lies on.`;

const PARTS = html`<div class="tools" role="toolbar" aria-label="Diagram">
    <button data-tool="fold" title="Fold the primes of one type into one node">Fold</button>
    <button data-tool="out" title="Zoom out" aria-label="Zoom out">−</button>
    <button data-tool="in" title="Zoom in (Ctrl and the wheel)" aria-label="Zoom in">+</button>
    <button data-tool="fit" title="Fit to the panel">Fit</button>
    <button data-tool="svg" title="Save as SVG">SVG</button>
    <button data-tool="tikz" title="Save as TikZ">TikZ</button>
  </div>
  <div class="viewport"></div>
  <figcaption aria-live="polite"></figcaption>`;

export class Figure {
  private components: Component[] = [];
  private drawing?: Drawing;
  private folded = false;
  private readonly viewport: HTMLElement;
  private readonly caption: HTMLElement;
  private readonly foldButton: HTMLButtonElement;

  constructor(
    private readonly place: HTMLElement,
    save: (format: PictureFormat, text: string) => void,
  ) {
    place.innerHTML = PARTS.source;
    this.viewport = place.querySelector(".viewport") as HTMLElement;
    this.caption = place.querySelector("figcaption") as HTMLElement;
    this.foldButton = place.querySelector("[data-tool=fold]") as HTMLButtonElement;
    const tools: Record<string, () => void> = {
      fold: () => this.draw(!this.folded),
      out: () => this.zoom(1 / ZOOM.step),
      in: () => this.zoom(ZOOM.step),
      fit: () => this.fit(),
      svg: () => this.drawing && save("svg", svg(this.drawing).source),
      tikz: () => this.drawing && save("tikz", tikz(this.drawing)),
    };
    for (const [tool, action] of Object.entries(tools)) {
      place.querySelector(`[data-tool=${tool}]`)?.addEventListener("click", action);
    }
    this.viewport.addEventListener("wheel", (event) => this.zoomByWheel(event), { passive: false });
    this.viewport.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
      if (buttons === 1) {
        this.viewport.scrollBy(-movementX, -movementY);
      }
    });
  }

  /** Zoom and folding stay as they are unless the primes have changed. */
  show(components: Component[]): void {
    const drawn = (all: Component[]): string =>
      JSON.stringify(all.map(({ prime, dim, degree, lengthMultiplicity, contains }) => [prime, dim, degree, lengthMultiplicity, contains]));
    this.place.hidden = components.length < 2;
    if (drawn(components) === drawn(this.components)) {
      return;
    }
    this.components = components;
    if (!this.place.hidden) {
      const mustFold = !canUnfold(components);
      const canFold = typesOf(components).length < components.length;
      this.foldButton.hidden = mustFold || !canFold;
      this.draw(mustFold || (canFold && components.length > FOLD_ABOVE));
    }
  }

  /** Lights up a prime with those that it lies on and those that lie on it. Without one, all are alike again. */
  light(prime?: number): void {
    this.viewport.querySelectorAll(".lit, .chosen").forEach((part) => part.classList.remove("lit", "chosen"));
    this.viewport.classList.toggle("lighting", prime !== undefined);
    if (prime === undefined) {
      this.caption.innerHTML = LEGEND.source;
      return;
    }
    const { below, above } = chainOf(this.components, prime);
    const halves = [below, above].map((half) => new Set([prime, ...half]));
    for (const part of this.viewport.querySelectorAll<SVGElement>("[data-prime]")) {
      const index = Number(part.dataset.prime);
      part.classList.toggle("lit", halves.some((half) => half.has(index)));
      part.classList.toggle("chosen", index === prime);
    }
    for (const part of this.viewport.querySelectorAll<SVGElement>("[data-edge]")) {
      const pairs = this.drawing?.edges[Number(part.dataset.edge)]?.pairs ?? [];
      part.classList.toggle("lit", halves.some((half) => pairs.some(([upper, lower]) => half.has(upper) && half.has(lower))));
    }
    const own = below.length > 0 ? `lies on ${numbersOf(below)}` : "is isolated";
    const others = above.length > 0 && ` On it ${above.length === 1 ? "lies" : "lie"} ${numbersOf(above)}.`;
    this.caption.innerHTML = html`<b>Prime ${prime + 1}</b> ${own}.${others}`.source;
  }

  private draw(folded: boolean): void {
    this.folded = folded;
    this.foldButton.setAttribute("aria-pressed", String(folded));
    this.drawing = drawingOf(this.components, folded);
    this.viewport.innerHTML = svg(this.drawing).source;
    this.viewport.style.setProperty("--width", String(this.drawing.width));
    this.viewport.style.setProperty("--height", String(this.drawing.height));
    this.fit();
    this.light();
  }

  private fit(): void {
    this.viewport.classList.remove("zoomed");
  }

  private zoomByWheel(event: WheelEvent): void {
    // A pinch arrives as the wheel with Ctrl.
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      event.stopPropagation();
      this.zoom(ZOOM.step ** Math.max(-1, Math.min(1, -event.deltaY / 50)), event);
    }
  }

  /** The point under the pointer, or else the middle, stays where it is. */
  private zoom(factor: number, pointer?: { x: number; y: number }): void {
    const picture = this.viewport.firstElementChild;
    if (!picture || !this.drawing) {
      return;
    }
    const [view, before] = [this.viewport.getBoundingClientRect(), picture.getBoundingClientRect()];
    const { x, y } = pointer ?? { x: view.x + view.width / 2, y: view.y + view.height / 2 };
    const now = before.width / this.drawing.width;
    const scale = Math.max(Math.min(ZOOM.least, now), Math.min(ZOOM.most, now * factor));
    this.viewport.style.setProperty("--scale", String(scale));
    this.viewport.classList.add("zoomed");
    const after = picture.getBoundingClientRect();
    const growth = after.width / before.width;
    this.viewport.scrollBy(after.x + (x - before.x) * growth - x, after.y + (y - before.y) * growth - y);
  }
}
