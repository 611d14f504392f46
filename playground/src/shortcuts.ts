// Keys and buttons. They work wherever the focus is, except in a dialog or a text field.

import type { Commands } from "./commands";
import { byId } from "./dom";
import type { Editor } from "./editor/editor";
import { dismissNotice } from "./panels/notice";
import type { Session } from "./work/session";

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

function hasModifier(event: KeyboardEvent | MouseEvent): boolean {
  return IS_APPLE ? event.metaKey : event.ctrlKey;
}

function chord(event: KeyboardEvent): string {
  // With Alt, or in another alphabet, a letter key gives some other character.
  const letter = /^[\x20-\x7e]+$/.test(event.key) ? undefined : /^Key(.)$/.exec(event.code)?.[1];
  const key = letter ?? (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  const modifiers = [hasModifier(event) && "Mod", event.shiftKey && "Shift", event.altKey && "Alt"];
  return [...modifiers, key].filter(Boolean).join("+");
}

export function bindShortcuts(session: Session, commands: Commands, editor: Editor): void {
  const bindings: [run: () => void, chords: string[], buttonId?: string][] = [
    [() => session.undo(), ["Mod+Z"], "undo"],
    [() => session.redo(), ["Mod+Shift+Z", "Mod+Y"], "redo"],
    [() => commands.flip(), ["Mod+Enter"], "flip"],
    [() => commands.format(), ["Shift+Alt+F", "Mod+S"], "format"],
    [() => commands.showActions(), ["Mod+.", "Mod+Shift+."], "actions"],
    [() => commands.migrate(), [], "migrate"],
    [() => commands.explain(), ["F1"]],
    [() => commands.rename(), ["F2"]],
    [() => commands.goToDefinition(), ["F12"]],
  ];
  for (const [run, , id] of bindings) if (id) byId(id).addEventListener("click", run);

  const onKey = (event: KeyboardEvent): void => {
    if (event.target instanceof Element && event.target.closest("input, dialog")) return;
    if (event.key === "Escape") dismissNotice();
    const [run] = bindings.find(([, chords]) => chords.includes(chord(event))) ?? [];
    if (!run) return;
    event.preventDefault();
    event.stopPropagation();
    run();
  };
  addEventListener("keydown", onKey, { capture: true });

  // The browser's own Edit menu, and shaking a phone, undo in this way.
  editor.view.contentDOM.addEventListener("beforeinput", (event) => {
    if (!event.inputType.startsWith("history")) return;
    event.preventDefault();
    if (event.inputType === "historyUndo") session.undo();
    else session.redo();
  });
  editor.view.contentDOM.addEventListener("click", (event) => {
    if (hasModifier(event)) commands.goToDefinition();
  });

  session.subscribe(() => {
    byId<HTMLButtonElement>("undo").disabled = session.history.past.length === 0;
    byId<HTMLButtonElement>("redo").disabled = session.history.future.length === 0;
  });
  if (IS_APPLE) document.querySelectorAll("kbd.modifier").forEach((key) => (key.textContent = "⌘"));
}
