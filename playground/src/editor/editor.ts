// The CodeMirror view, kept in step with the session in both directions.

import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { nextDiagnostic, previousDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type StateEffect } from "@codemirror/state";
import {
  EditorView,
  type ViewUpdate,
  drawSelection,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Context } from "../context";
import type { Check } from "../core/protocol";
import { withoutSettingsHelp } from "../core/wording";
import { byId, prose } from "../dom";
import { currentText, withChanges } from "../work/project";
import type { Session, Update } from "../work/session";
import { assistance } from "./assistance";
import { changesBetween } from "./changes";
import { polarity, setLexing } from "./language";
import { popup } from "./popup";
import { theme } from "./theme";
import { wrapping } from "./wrapping";

export class Editor {
  readonly view: EditorView;
  private readonly session: Session;
  private readonly extensions: Extension;
  /** The files that are not shown, as they were left. */
  private readonly hidden = new Map<string, { state: EditorState; scroll: StateEffect<unknown> }>();
  private shownPath = "";
  private isFollowing = false;

  constructor(context: Context) {
    this.session = context.session;
    this.extensions = [
      lineNumbers(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      drawSelection(),
      bracketMatching(),
      closeBrackets(),
      placeholder("Write or paste a Polarity program."),
      polarity,
      popup,
      theme,
      wrapping,
      assistance(context),
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
        indentWithTab,
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...searchKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      EditorView.updateListener.of((update) => this.tellSession(update)),
    ];
    this.view = new EditorView({ parent: byId("editor") });
    this.session.subscribe((update) => this.followSession(update));
    // The list of problems grows as one types, and must not cover the cursor.
    new ResizeObserver(() => {
      if (this.view.hasFocus) this.view.dispatch({ scrollIntoView: true });
    }).observe(this.view.dom);
  }

  cursorIn(path: string): { anchor: number; head: number } {
    const { anchor = 0, head = 0 } = this.hidden.get(path)?.state.selection.main ?? {};
    return { anchor, head };
  }

  showCheck(check: Check): void {
    const diagnostics = check.problems.flatMap(({ place, severity, message }) =>
      place?.path === this.shownPath
        ? {
            from: place.from,
            to: place.to,
            severity,
            message,
            renderMessage: () => prose(withoutSettingsHelp(message)),
          }
        : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), {
      effects: setLexing.of(check),
    });
  }

  private tellSession({ state, docChanged, selectionSet, transactions }: ViewUpdate): void {
    if (this.isFollowing || !(docChanged || selectionSet)) return;
    const { anchor, head } = state.selection.main;
    const cursor = { path: this.shownPath, anchor, head };
    if (!docChanged) return this.session.moveCursor(cursor, "cursor");
    const { project } = this.session;
    const files = withChanges(project.files, [{ path: cursor.path, text: state.doc.toString() }]);
    const kinds = ["input.type", "delete.backward", "delete.forward"];
    const isTyping = transactions.some((it) => kinds.some((kind) => it.isUserEvent(kind)));
    this.session.change({ ...project, files, cursor }, isTyping ? "typing" : "input");
  }

  private followSession({ cause, hasNewPath }: Update): void {
    if (cause === "typing" || cause === "input" || cause === "cursor") return;
    const { view, session } = this;
    const [text, { path, anchor, head }] = [currentText(session.project), session.project.cursor];
    this.isFollowing = true;
    if (hasNewPath) {
      this.hidden.set(this.shownPath, { state: view.state, scroll: view.scrollSnapshot() });
      if (cause === "open") this.hidden.clear();
      const known = this.hidden.get(path);
      view.setState(known?.state ?? EditorState.create({ doc: text, extensions: this.extensions }));
      if (known) view.dispatch({ effects: known.scroll });
      this.shownPath = path;
    }
    view.dispatch({
      changes: changesBetween(view.state.doc.toString(), text),
      selection: { anchor, head },
      effects: EditorView.scrollIntoView(head, { yMargin: 80 }),
    });
    this.isFollowing = false;
  }
}
