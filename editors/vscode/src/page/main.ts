// The script of the result panel's page. It redraws only the sections that changed, so that scrolling,
// zoom and unfolded generators outlast a job's news.

import type { PageMessage, Shown } from "../messages";
import { Figure } from "./diagram/figure";
import { fill, typesetNow } from "./formulas";
import { sourceOf } from "./markup";
import { sections } from "./sections";

declare function acquireVsCodeApi(): { postMessage(message: PageMessage): void };

/** More than fit on a screen. */
const CARDS_NEARBY = 20;

const panel = acquireVsCodeApi();
const figure = new Figure(document.getElementById("diagram") as HTMLElement, (format, text) => panel.postMessage({ kind: "save", format, text }));
const drawn = new Map<string, string>();
let subject = "";

function show(shown: Shown): void {
  for (const [id, content] of Object.entries(sections(shown))) {
    const source = sourceOf(content);
    if (drawn.get(id) !== source) {
      drawn.set(id, source);
      fill(document.getElementById(id) as HTMLElement, source);
    }
  }
  figure.show(shown.result?.decomposition?.components ?? []);
  const now = `${shown.result?.target.uri} ${shown.name}`;
  if (subject !== now) {
    subject = now;
    scrollTo(0, 0);
  }
}

/** The value of `data-NAME` on the event's element, or around it. */
function dataAt({ target }: Event, name: string): string | undefined {
  return (target instanceof Element && target.closest(`[data-${name}]`)?.getAttribute(`data-${name}`)) || undefined;
}

function goToComponent(prime: number): void {
  const cards = [...document.querySelectorAll<HTMLElement>(".component")];
  const card = cards[prime];
  cards.slice(Math.max(0, prime - CARDS_NEARBY), prime + CARDS_NEARBY).forEach(typesetNow);
  card?.scrollIntoView({ block: "center" });
  card?.focus({ preventScroll: true });
}

function activate(event: Event): void {
  const [message, prime] = [dataAt(event, "send"), dataAt(event, "prime") ?? dataAt(event, "goto")];
  if (message) {
    panel.postMessage(JSON.parse(message) as PageMessage);
  } else if (prime) {
    goToComponent(Number(prime));
  }
}

function lightUp(event: Event): void {
  const prime = dataAt(event, "prime") ?? dataAt(event, "component");
  figure.light(prime === undefined ? undefined : Number(prime));
}

addEventListener("message", ({ data }: MessageEvent<Shown>) => show(data));
addEventListener("click", activate);
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target instanceof SVGElement) {
    activate(event);
  }
});
addEventListener("pointerover", lightUp);
addEventListener("focusin", lightUp);
panel.postMessage({ kind: "ready" });
