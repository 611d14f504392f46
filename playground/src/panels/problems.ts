// The list of problems under the editor.

import type { Place, Problem } from "../core/protocol";
import { withoutSettingsHelp } from "../core/wording";
import { byId, capitalized, count, element, fill, placeLink, prose } from "../dom";

export function problemList(problems: Problem[], go: (place: Place) => void): HTMLElement {
  const items = problems.map(({ severity, message, place, related }) => {
    const [title = "", ...notes] = withoutSettingsHelp(message).split("\n");
    return element(
      "li",
      { class: severity },
      element("p", {}, prose(title), " ", place && placeLink(place, go)),
      notes.length > 0 && element("p", { class: "notes" }, prose(notes.join("\n"))),
      ...related.map((it) =>
        element("p", { class: "notes" }, prose(it.text), " ", placeLink(it.place, go)),
      ),
    );
  });
  return element("ul", { class: "problems" }, ...items);
}

function showStatus(state: string, text: string): void {
  const status = byId("status");
  status.dataset.state = state;
  // A screen reader would repeat it after every key.
  if (status.textContent !== text) status.textContent = text;
}

export function showProblems(problems: Problem[], go: (place: Place) => void): void {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const warnings = problems.length - errors;
  const counts = [errors && count(errors, "error"), warnings && count(warnings, "warning")];
  const state = errors ? "error" : warnings ? "warning" : "fine";
  showStatus(state, counts.filter(Boolean).join(", ") || "Well typed");
  fill(byId("problems"), problems.length > 0 && problemList(problems, go));
}

export function showChecking(): void {
  showStatus("busy", "Checking…");
}

export function showCheckFailure(reason: string): void {
  showStatus("error", "Not checked");
  const text = `${capitalized(reason)}. Your text is safe, and is checked again when you edit it.`;
  fill(byId("problems"), element("p", { class: "empty" }, text));
}
