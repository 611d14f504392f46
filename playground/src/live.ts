// Keeps everything that is derived from the text up to date.

import { type Context, onFailure } from "./context";
import type { Check, Place } from "./core/protocol";
import { byId, capitalized } from "./dom";
import type { Editor } from "./editor/editor";
import type { MatrixPanel } from "./panels/matrix";
import { dismissOutcome } from "./panels/notice";
import { showCheckFailure, showChecking, showProblems } from "./panels/problems";
import { showNoReview, showReview } from "./panels/review";
import type { Tabs } from "./panels/tabs";
import type { Tour } from "./panels/tour";
import { showNoValue, showValue } from "./panels/value";
import { originOf } from "./work/examples";
import { areSame } from "./work/project";

/** While the user types, the text is checked this often. */
const TYPING_INTERVAL_MS = 120;

/** An answer that takes longer than this is announced. */
const PATIENCE_MS = 400;

interface Views {
  editor: Editor;
  matrix: MatrixPanel;
  tabs: Tabs;
  tour: Tour;
  goTo: (place: Place) => void;
}

async function announced<Answer>(asked: Promise<Answer>, announce: () => void): Promise<Answer> {
  const timer = setTimeout(announce, PATIENCE_MS);
  return asked.finally(() => clearTimeout(timer));
}

export function keepLive(context: Context, { editor, matrix, tabs, tour, goTo }: Views): void {
  const { session } = context;
  let timer: number | undefined;
  let checkedText: AbortSignal | undefined;
  let followsCursor = false;

  async function review(): Promise<void> {
    const { name, files } = originOf(session.draft);
    byId("review-base").textContent = `against ${name}`;
    if (areSame(files, session.project.files)) {
      return showNoReview(
        "No edits yet. Change or flip something to see what it does to the program.",
      );
    }
    showReview(await context.ask("review", { start: files }), goTo);
  }

  async function evaluate({ problems }: Check): Promise<void> {
    if (problems.some(({ severity }) => severity === "error")) {
      return showNoValue("It runs once the program has no errors.");
    }
    const { signal } = session;
    const announce = (): void => void (signal.aborted || showNoValue("Running…"));
    const evaluation = await announced(context.ask("evaluate", {}), announce);
    showValue(evaluation, session.project.cursor.path, goTo);
  }

  async function refresh(): Promise<void> {
    const { signal } = session;
    const check = await announced(context.ask("check", {}), () => signal.aborted || showChecking());
    checkedText = signal;
    editor.showCheck(check);
    tabs.showProblems(check.problems);
    tour.showCheck(check);
    showProblems(check.problems, goTo);
    byId("dialect").hidden = check.dialect !== "paper";
    await matrix.update(followsCursor, check.types);
    if (signal.aborted) return;
    review().catch(onFailure((reason) => showNoReview(`${capitalized(reason)}.`)));
    evaluate(check).catch(onFailure((reason) => showNoValue(`${capitalized(reason)}.`)));
  }

  function showFailure(reason: string): void {
    showCheckFailure(reason);
    editor.showCheck({ problems: [], runs: [], dialect: "current", types: [] });
    for (const show of [showNoValue, showNoReview]) show("The program was not checked.");
    matrix.showNothing("The program was not checked.");
  }

  function start(): void {
    clearTimeout(timer);
    timer = undefined;
    refresh().catch(onFailure(showFailure));
  }

  session.subscribe(({ cause, hasNewText, hasNewPath }) => {
    if (hasNewText) dismissOutcome();
    followsCursor = !["cell", "edit", "open"].includes(cause);
    if (cause === "typing") timer ??= setTimeout(start, TYPING_INTERVAL_MS);
    else if (hasNewText || hasNewPath) start();
    else if (followsCursor && checkedText === session.signal) void matrix.update(true);
  });
}
