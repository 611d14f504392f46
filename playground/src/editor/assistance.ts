// Hover and completion. If the core fails at either, the list of problems already says why.

import {
  type Completion as Option,
  type CompletionContext,
  type CompletionResult,
  autocompletion,
  insertCompletionText,
  snippet,
} from "@codemirror/autocomplete";
import type { Extension, Transaction } from "@codemirror/state";
import { type EditorView, type Tooltip, hoverTooltip } from "@codemirror/view";
import type { Context } from "../context";
import type { Completion, Cursor, Hover } from "../core/protocol";
import { code, element, prose } from "../dom";

export function explanation({ blocks }: Hover): HTMLElement {
  const parts = blocks.map((block) =>
    typeof block === "string" ? element("p", {}, prose(block)) : element("pre", {}, code(block)),
  );
  return element("div", { class: "explanation", role: "tooltip", tabindex: -1 }, ...parts);
}

/** The comma and the item arrive in one update, so that one undo takes back both. */
function inserter(item: Completion): Option["apply"] {
  return (view: EditorView, option: Option, start: number, end: number): void => {
    const changes = item.commaAt === null ? [] : { from: item.commaAt, insert: "," };
    const comma = view.state.update({ changes });
    const { state } = comma;
    const [from, to] = [comma.changes.mapPos(start), comma.changes.mapPos(end)];
    const dispatch = (insertion: Transaction): void => view.dispatch([comma, insertion]);
    if (item.snippet === null)
      dispatch(state.update(insertCompletionText(state, item.text, from, to)));
    else snippet(item.snippet)({ state, dispatch }, option, from, to);
  };
}

export function assistance(context: Context): Extension {
  const at = (head: number): Cursor => ({ ...context.session.project.cursor, anchor: head, head });

  async function hover(position: number): Promise<Tooltip | null> {
    const found = await context.ask("hover", {}, at(position)).catch(() => null);
    if (!found) return null;
    const { from, to } = found.place;
    return { pos: from, end: to, above: true, create: () => ({ dom: explanation(found) }) };
  }

  async function complete(request: CompletionContext): Promise<CompletionResult | null> {
    if (!request.explicit && !request.matchBefore(/[\p{L}\p{N}_./]$/u)) return null;
    // With this, the editor asks again after each key instead of waiting for an overtaken answer.
    request.addEventListener("abort", () => undefined, { onDocChange: true });
    const found = await context.ask("completions", {}, at(request.pos)).catch(() => null);
    if (!found) return null;
    const options = found.items.map((item) => ({
      label: item.label,
      type: item.style ?? "variable",
      detail: item.detail ?? undefined,
      apply: inserter(item),
    }));
    // The core has filtered and ranked them, and is quick enough to ask again after each key.
    return { from: found.place.from, options, filter: false };
  }

  return [
    hoverTooltip((_, position) => hover(position), { hideOnChange: true }),
    autocompletion({ override: [complete] }),
  ];
}
