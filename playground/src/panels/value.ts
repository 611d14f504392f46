// The value of `main`.

import type { Evaluation, Place } from "../core/protocol";
import { byId, code, element, fill, prose } from "../dom";
import { problemList } from "./problems";

export function showNoValue(reason: string): void {
  fill(byId("value"), element("p", { class: "empty" }, prose(reason)));
}

export function showValue(
  evaluation: Evaluation | null,
  currentPath: string,
  go: (place: Place) => void,
): void {
  if (!evaluation) return showNoValue("Declare `let main: T { … }` to see its value.");

  if ("problems" in evaluation) return fill(byId("value"), problemList(evaluation.problems, go));
  const { value, isCut } = evaluation;
  const successors = /^((?:S\()+)Z\)+$/.exec(value.text)?.[1];
  const aside = isCut ? "… and more" : successors && `${successors.length / 2} in unary`;
  const asides = [aside, evaluation.path !== currentPath && `from ${evaluation.path}`];
  const note = element("span", { class: "aside" }, asides.filter(Boolean).join(" · "));
  fill(byId("value"), element("p", { class: "result" }, code(value), " ", note));
}
