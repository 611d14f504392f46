// The guide to the first example. Its step follows from the program, so it stays right whether the
// user presses its button, does the step by hand, undoes it or reloads.

import type { Check, TypeOutline } from "../core/protocol";
import { byId, element, fill, prose } from "../dom";
import { TOUR } from "../work/examples";
import { textOf, withChanges } from "../work/project";
import type { Session } from "../work/session";

const PRODUCERS_AT_START = 3;

const SQUARE = `
/// A number times itself.
codef Square(base: Exp): Exp {
    .eval => base.eval.times(base.eval),
    .size => S(base.size),
    .mirror => Square(base.mirror),
}
`;

const STEPS = [
  {
    title: "A type is a table",
    text: "`Exp` has three kinds of expression, the rows, and three operations, the columns. Each cell is one case in the code. Choose a cell to see where.",
    button: "Show me one",
  },
  {
    title: "As data, a new row is scattered",
    text: "The code lists the cells column by column. A new operation is one new `def`, but a new kind of expression needs an edit in every `def`. That is the expression problem. Flip the type.",
    button: "Flip Exp",
  },
  {
    title: "As codata, it is in one place",
    text: "The cells are the same, but the code now lists them row by row. So a new kind of expression is one new `codef`. Add one, such as `Square(base: Exp)`.",
    button: "Write it for me",
  },
  {
    title: "Flip it back",
    text: "The table has one more row, and you changed no old code. Now flip back, and each new case goes to its own `def`.",
    button: "Flip back",
  },
  {
    title: "Both ways to extend",
    text: "Your old lines are as they were, with the new cases among them. The review below sees through the flips, and shows only what you added.",
    button: "Next example",
  },
] as const;

interface Helpers {
  showCell: (type: TypeOutline, key: string) => void;
  flip: (type: TypeOutline) => void;
  nextExample: () => void;
}

export class Tour {
  private type: TypeOutline | undefined;
  private hasSeenCell = false;
  private step = -1;

  constructor(
    private readonly session: Session,
    private readonly helpers: Helpers,
  ) {
    byId("tour-button").addEventListener("click", () => this.act());
  }

  showCheck({ types }: Check): void {
    this.type = types.find(({ name }) => name === "Exp");
    this.render();
  }

  noteCellChosen(): void {
    this.hasSeenCell = true;
    this.render();
  }

  private render(): void {
    const { type } = this;
    byId("tour").hidden = this.session.draft.id !== TOUR.id || !type;
    if (!type) return;
    const hasNewRow = type.producers > PRODUCERS_AT_START;
    const asData = hasNewRow ? 4 : Number(this.hasSeenCell);
    const step = type.polarity === "data" ? asData : hasNewRow ? 3 : 2;
    if (step === this.step) return;
    this.step = step;
    const { title, text, button } = STEPS[step] ?? STEPS[0];
    fill(byId("tour-title"), title);
    fill(byId("tour-text"), prose(text));
    fill(byId("tour-button"), button);
    const dots = STEPS.map((_, at) => element("i", { class: at <= step && "reached" }));
    fill(byId("tour-progress"), ...dots, `Step ${step + 1} of ${STEPS.length}`);
  }

  private act(): void {
    const { type, step, helpers } = this;
    if (!type) return;
    if (step === 0) helpers.showCell(type, "Add.eval");
    else if (step === 2) this.addSquare(type);
    else if (step === 4) helpers.nextExample();
    else helpers.flip(type);
  }

  private addSquare({ path }: TypeOutline): void {
    const { project } = this.session;
    const old = textOf(project.files, path) ?? "";
    if (old.includes(SQUARE)) return;
    const last = [...old.matchAll(/^codef .*\{\n(?:(?: .*)?\n)*\}\n/gm)].at(-1);
    const at = last ? last.index + last[0].length : old.length;
    const text = old.slice(0, at) + SQUARE + old.slice(at);
    const cursor = { path, anchor: at + 1, head: at + SQUARE.length - 1 };
    this.session.change({
      ...project,
      files: withChanges(project.files, [{ path, text }]),
      cursor,
    });
  }
}
