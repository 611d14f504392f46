// What every part of the page shares: the session, and the means to ask about it.

import { Core, Overtaken, loadModule } from "./core/client";
import type { Cursor, Questions } from "./core/protocol";
import type { Session } from "./work/session";

export class Context {
  private readonly module = loadModule();
  private readonly foreground = new Core(this.module);
  /** A `main` that loops must not hold up the editor, so it has a worker to itself. */
  private readonly background = new Core(this.module);

  constructor(readonly session: Session) {}

  /** Asks about the text as it is now, and fails with `Overtaken` if that changes meanwhile. */
  ask<Kind extends keyof Questions>(
    kind: Kind,
    details: Questions[Kind][0],
    cursor: Cursor = this.session.project.cursor,
  ): Promise<Questions[Kind][1]> {
    const core = kind === "evaluate" || kind === "review" ? this.background : this.foreground;
    const { project, signal } = this.session;
    return core.ask(kind, details, { files: project.files, cursor }, signal);
  }
}

/** A handler of failures that passes over those of overtaken questions. */
export function onFailure(report: (message: string) => void): (error: unknown) => void {
  return (error) => {
    if (error instanceof Overtaken) return;
    report(error instanceof Error ? error.message : String(error));
  };
}
