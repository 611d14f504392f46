// One popup at the cursor at a time: a menu, a prompt or an explanation.

import { StateEffect, StateField } from "@codemirror/state";
import { type EditorView, type Tooltip, showTooltip } from "@codemirror/view";
import { button, element, prose, stepInList } from "../dom";

const setPopup = StateEffect.define<Tooltip | null>();

export const popup = StateField.define<Tooltip | null>({
  create: () => null,
  update(old, { effects, docChanged, selection }) {
    const effect = effects.find((it) => it.is(setPopup));
    return effect ? effect.value : docChanged || selection ? null : old;
  },
  provide: (field) => showTooltip.from(field),
});

function close(view: EditorView): void {
  view.dispatch({ effects: setPopup.of(null) });
  view.focus();
}

export function showPopup(view: EditorView, dom: HTMLElement, focused: HTMLElement = dom): void {
  const tooltip = { pos: view.state.selection.main.head, create: () => ({ dom }) };
  dom.addEventListener("keydown", ({ key }) => key === "Escape" && close(view));
  dom.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget instanceof Node && dom.contains(relatedTarget)) return;
    // Focus also leaves in the middle of an update, which must not start another.
    setTimeout(() => {
      if (view.state.field(popup) === tooltip) view.dispatch({ effects: setPopup.of(null) });
    });
  });
  view.dispatch({ effects: setPopup.of(tooltip), scrollIntoView: true });
  focused.focus({ preventScroll: true });
}

export interface MenuItem {
  title: string;
  keys?: string;
  run: () => void;
}

export function showMenu(view: EditorView, items: MenuItem[]): void {
  const buttons = items.map(({ title, keys, run }) => {
    const choose = (): void => {
      close(view);
      run();
    };
    const hint = keys && element("kbd", { "aria-hidden": "true" }, keys);
    return button({ role: "menuitem", tabindex: -1 }, choose, prose(title), hint);
  });
  const menu = element("div", { class: "menu", role: "menu", "aria-label": "Actions" }, ...buttons);
  // Safari does not focus a button that is clicked, and the menu would close first.
  menu.addEventListener("mousedown", (event) => event.preventDefault());
  menu.addEventListener("keydown", (event) => {
    const at = buttons.findIndex((it) => it === document.activeElement);
    const next = stepInList(event.key, at, buttons.length);
    if (next === undefined) return;
    event.preventDefault();
    buttons[next]?.focus();
  });
  showPopup(view, menu, buttons[0]);
}

export function showPrompt(
  view: EditorView,
  label: string,
  value: string,
  accept: (value: string) => void,
): void {
  const input = element("input", { value, spellcheck: "false", autocapitalize: "off" });
  const form = element("form", { class: "prompt" }, element("label", {}, label, input));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    close(view);
    accept(input.value.trim());
  });
  showPopup(view, form, input);
  input.select();
}
