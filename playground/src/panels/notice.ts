// The one message that floats over the page.

import { byId, button, element, fill, prose } from "../dom";

const LINGER_MS = 6000;

let timer: number | undefined;

export function dismissNotice(): void {
  clearTimeout(timer);
  fill(byId("notice"));
}

/** What an edit achieved, or why it was refused, no longer holds after the next one. */
export function dismissOutcome(): void {
  if (byId("notice").querySelector(".success, .refusal")) dismissNotice();
}

function show(kind: "success" | "refusal" | "failure", title: string, details: Node[]): void {
  dismissNotice();
  const body = element("div", {}, element("strong", {}, prose(title)), ...details);
  const close = button({ class: "quiet", "aria-label": "Dismiss" }, dismissNotice, "×");
  fill(byId("notice"), element("div", { class: `notice ${kind}` }, body, close));
}

function paragraphs(lines: string[]): Node[] {
  return lines.map((line) => element("p", {}, prose(line)));
}

/** It goes away by itself, unless there is more to read than a title. */
export function tell(title: string, ...lines: string[]): void {
  show("success", title, paragraphs(lines));
  if (lines.length === 0) timer = setTimeout(dismissNotice, LINGER_MS);
}

export function refuse(title: string, reasons: Node): void {
  show("refusal", title, [reasons]);
}

/** It stays until it is dismissed. */
export function warn(title: string, details: string): void {
  show("failure", title, paragraphs([details]));
}
