// Building elements. Text only ever becomes a text node, whoever wrote it.

import type { Code, Place } from "./core/protocol";

type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) made.setAttribute(name, String(value));
  }
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(
  attributes: Attributes,
  onClick: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", onClick);
  return made;
}

/** An element of `index.html`. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Kind;
}

/** A message in which backticks quote code, and so does the indentation of a line. */
export function prose(text: string): HTMLElement {
  const parts = text.split(/(`[^`\n]+`|^ {2,}.*)/m);
  const quoted = (part: string): Node => element("code", {}, part.replace(/^`(.*)`$/, "$1"));
  return element("span", {}, ...parts.map((it, at) => (at % 2 ? quoted(it) : it)));
}

/** Highlighted code. It may wrap before a call with arguments, and at any dot of a long stretch. */
export function code({ text, runs }: Code): HTMLElement {
  const LONG = 14;
  const made = element("code", { class: "painted" });
  let [end, lastBreak] = [0, 0];
  for (const [from, to, style] of runs) {
    const [gap, token] = [text.slice(end, from), text.slice(from, to)];
    made.append(gap);
    if (gap.includes(" ")) lastBreak = end;
    const isCall = token === "." && /^\w+\(/.test(text.slice(to, to + 40));
    if (from - lastBreak > (isCall ? 3 : token === "." ? LONG : Infinity)) {
      made.append(element("wbr"));
      lastBreak = from;
    }
    made.append(element("span", { class: `token-${style}` }, token));
    end = to;
  }
  made.append(text.slice(end));
  return made;
}

export function placeLink(place: Place, go: (place: Place) => void): HTMLButtonElement {
  return button({ class: "place" }, () => go(place), `${place.path}:${place.line}`);
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Where an arrow key, Home or End leads in a list that wraps around. */
export function stepInList(key: string, at: number, length: number): number | undefined {
  const [before, after] = [(at + length - 1) % length, (at + 1) % length];
  const steps = { ArrowLeft: before, ArrowUp: before, ArrowRight: after, ArrowDown: after };
  return ({ ...steps, Home: 0, End: length - 1 } as Record<string, number>)[key];
}
