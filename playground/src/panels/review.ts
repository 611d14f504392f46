// The review of the text against what it started as.

import type { Place, Review, ReviewItem } from "../core/protocol";
import { byId, capitalized, code, element, fill, placeLink, prose } from "../dom";

const LINE_TAGS = { same: "div", gap: "div", removed: "del", added: "ins" } as const;

function item({ title, place, remarks, diff }: ReviewItem, go: (place: Place) => void): Node {
  const lines = diff.map((line) =>
    element(
      LINE_TAGS[line.sign],
      { class: line.sign },
      line.sign === "gap" ? line.code.text : code(line.code),
    ),
  );
  return element(
    "li",
    {},
    element("p", {}, prose(capitalized(title)), " ", place && placeLink(place, go)),
    ...remarks.map((remark) => element("p", { class: "notes" }, prose(remark))),
    lines.length > 0 && element("div", { class: "diff" }, ...lines),
  );
}

export function showNoReview(reason: string): void {
  fill(byId("review"), element("p", { class: "empty" }, reason));
}

export function showReview({ same, verdict, sections }: Review, go: (place: Place) => void): void {
  fill(
    byId("review"),
    element("p", { class: "verdict", "data-state": same ? "fine" : "warning" }, verdict),
    ...sections.flatMap(({ heading, items }) => [
      element("h3", {}, heading),
      element("ul", {}, ...items.map((it) => item(it, go))),
    ]),
  );
}
