// The open draft and its history. There is one history for all files, so that one undo takes back
// a refactoring of several.

import type { Cursor, Place } from "../core/protocol";
import type { Draft } from "./draft";
import { type Project, areSame, textOf } from "./project";

const MOST_STEPS = 300;

/** Typing without a pause this long is one step. */
const PAUSE_MS = 700;

/**
 * Why the project changed. The first three come from the editor, and the cursor moves to a `cell`
 * without making the matrix show another type.
 */
export type Cause = "typing" | "input" | "cursor" | "jump" | "cell" | "edit" | "open";

export interface Update {
  cause: Cause;
  hasNewText: boolean;
  hasNewPath: boolean;
}

interface History {
  past: Project[];
  future: Project[];
}

export class Session {
  private readonly histories = new Map<string, History>();
  private readonly listeners: ((update: Update) => void)[] = [];
  private textVersion = new AbortController();
  private typedAt = -Infinity;

  constructor(public draft: Draft) {}

  get project(): Project {
    return this.draft.project;
  }

  /** It is aborted when the text changes, or another file is shown. */
  get signal(): AbortSignal {
    return this.textVersion.signal;
  }

  get history(): History {
    const history = this.histories.get(this.draft.id) ?? { past: [], future: [] };
    this.histories.set(this.draft.id, history);
    return history;
  }

  subscribe(listener: (update: Update) => void): void {
    this.listeners.push(listener);
  }

  open(draft: Draft): void {
    this.publish(draft, "open");
  }

  change(project: Project, cause: Cause = "edit"): void {
    const { past, future } = this.history;
    if (!areSame(project.files, this.project.files)) {
      const continues = cause === "typing" && performance.now() - this.typedAt < PAUSE_MS;
      if (!continues) past.push(this.project);
      if (past.length > MOST_STEPS) past.shift();
      future.length = 0;
    }
    this.publish({ ...this.draft, project }, cause);
  }

  moveCursor(cursor: Cursor, cause: Cause): void {
    const length = textOf(this.project.files, cursor.path)?.length;
    if (length === undefined) return;
    const [anchor, head] = [Math.min(cursor.anchor, length), Math.min(cursor.head, length)];
    this.change({ ...this.project, cursor: { path: cursor.path, anchor, head } }, cause);
  }

  select({ path, from, to }: Place, cause: Cause = "jump"): void {
    this.moveCursor({ path, anchor: to, head: from }, cause);
  }

  undo(): void {
    this.travel(this.history.past, this.history.future);
  }

  redo(): void {
    this.travel(this.history.future, this.history.past);
  }

  private travel(from: Project[], to: Project[]): void {
    const project = from.pop();
    if (!project) return;
    to.push(this.project);
    this.publish({ ...this.draft, project }, "edit");
  }

  private publish(draft: Draft, cause: Cause): void {
    const hasNewText = cause === "open" || !areSame(draft.project.files, this.project.files);
    const hasNewPath = cause === "open" || draft.project.cursor.path !== this.project.cursor.path;
    this.draft = draft;
    this.typedAt = cause === "typing" ? performance.now() : -Infinity;
    if (hasNewText || hasNewPath) {
      this.textVersion.abort();
      this.textVersion = new AbortController();
    }
    for (const listener of this.listeners) listener({ cause, hasNewText, hasNewPath });
  }
}
