// What the user can ask the core to do.

import { type Context, onFailure } from "./context";
import type { Offer, Outcome, Place, TypeOutline } from "./core/protocol";
import { capitalized } from "./dom";
import { explanation } from "./editor/assistance";
import { changesBetween } from "./editor/changes";
import type { Editor } from "./editor/editor";
import { showMenu, showPopup, showPrompt } from "./editor/popup";
import type { MatrixPanel } from "./panels/matrix";
import { refuse, tell, warn } from "./panels/notice";
import { problemList } from "./panels/problems";
import { originOf } from "./work/examples";
import { currentText, withChanges } from "./work/project";

const MOST_REASONS = 3;

export class Commands {
  constructor(
    private readonly context: Context,
    private readonly editor: Editor,
    private readonly matrix: MatrixPanel,
  ) {}

  readonly goTo = (place: Place): void => {
    this.context.session.select(place);
    this.editor.view.focus();
    this.editor.view.dom.scrollIntoView({ block: "nearest" });
  };

  flip(type = this.matrix.type): void {
    if (!type) return;
    const { draft, project } = this.context.session;
    const earlier = Object.entries(project.beforeFlips).find(([name]) => name === type.name);
    const like = earlier?.[1] ?? originOf(draft).files;
    this.edit(`\`${type.name}\` was not flipped`, this.context.ask("flip", { type, like }), {
      flipped: type,
    });
  }

  format(): void {
    const messages = { done: "Formatted", needless: "It is already formatted" };
    this.edit("The file was not formatted", this.context.ask("format", {}), messages);
  }

  migrate(): void {
    // The button is about to vanish, and would take the focus with it.
    this.editor.view.focus();
    const done = "Migrated to the current dialect";
    this.edit("The file was not migrated", this.context.ask("migrate", {}), { done });
  }

  rename(): void {
    const { context } = this;
    this.run("Nothing was renamed", async () => {
      const place = await context.ask("nameAtCursor", {});
      if (!place) return tell("Put the cursor on a name to rename it");
      const old = currentText(context.session.project).slice(place.from, place.to);
      showPrompt(this.editor.view, "Rename to", old, (name) => {
        if (name === old) return;
        const done = `Renamed \`${old}\` to \`${name}\``;
        this.edit(`\`${old}\` was not renamed`, context.ask("rename", { name }), { done });
      });
    });
  }

  goToDefinition(): void {
    this.run("The definition was not found", async () => {
      const place = await this.context.ask("definition", {});
      if (place) this.goTo(place);
      else tell("Put the cursor on a name to go to its definition");
    });
  }

  explain(): void {
    this.run("Nothing was explained", async () => {
      const hover = await this.context.ask("hover", {});
      if (hover) showPopup(this.editor.view, explanation(hover));
      else tell("Put the cursor on a name or a `?` to see its type");
    });
  }

  showActions(): void {
    this.run("No actions were found", async () => {
      const offers = await this.context.ask("offers", {});
      showMenu(this.editor.view, [
        ...offers.map((offer) => ({ title: offer.title, run: () => this.apply(offer) })),
        { title: "Rename", keys: "F2", run: () => this.rename() },
        { title: "Go to definition", keys: "F12", run: () => this.goToDefinition() },
        { title: "Show type", keys: "F1", run: () => this.explain() },
      ]);
    });
  }

  private apply({ title, action, flips }: Offer): void {
    if (flips) return this.flip(flips);
    this.edit(`“${title}” was refused`, this.context.ask("apply", { action }), {});
  }

  private run(failureTitle: string, work: () => Promise<void>): void {
    work().catch(onFailure((reason) => warn(failureTitle, `${capitalized(reason)}.`)));
  }

  private edit(
    failureTitle: string,
    asked: Promise<Outcome>,
    { done, needless, flipped }: { done?: string; needless?: string; flipped?: TypeOutline },
  ): void {
    this.run(failureTitle, async () => {
      const outcome = await asked;
      if ("refused" in outcome) {
        return refuse(failureTitle, problemList(outcome.refused.slice(0, MOST_REASONS), this.goTo));
      }
      const { session } = this.context;
      const { project } = session;
      const files = withChanges(project.files, outcome.files);
      const changes = changesBetween(currentText(project), currentText({ ...project, files }));
      const head = changes.mapPos(project.cursor.head);
      const beforeFlips = {
        ...project.beforeFlips,
        ...(flipped && { [flipped.name]: project.files }),
      };
      if (flipped) this.matrix.expectFlip(flipped);
      session.change({ files, cursor: { ...project.cursor, anchor: head, head }, beforeFlips });
      const lines = [outcome.files.length > 0 ? done : needless, ...outcome.notes];
      const [title, ...rest] = lines.flatMap((line) => (line ? capitalized(line) : []));
      if (title) tell(title, ...rest);
    });
  }
}
