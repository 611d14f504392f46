// The matrix of the type under the cursor, or of the last type that was.

import { type Context, onFailure } from "../context";
import type { Matrix, TypeName, TypeOutline } from "../core/protocol";
import { byId, capitalized, count, element, fill, prose } from "../dom";
import { type Gesture, Grid, type Square } from "./grid";

function isSameType(one: TypeName | undefined, other: TypeName): boolean {
  return one?.name === other.name && one.path === other.path;
}

function caption({ polarity, producers, consumers, locals }: TypeOutline): string {
  const [rows, columns] =
    polarity === "data" ? [producers, consumers + locals] : [producers + locals, consumers];
  const size = `${count(rows, "producer")} by ${count(columns, "consumer")}`;
  const grouping =
    polarity === "data"
      ? "column by column: each `def` is one operation"
      : "row by row: each `codef` is one object";
  const lifting = ` A flip gives each local \`${polarity === "data" ? "match" : "comatch"}\` a name.`;
  return `${size}, written ${grouping}.${locals > 0 ? lifting : ""}`;
}

export class MatrixPanel {
  type: TypeOutline | undefined;
  private types: TypeOutline[] = [];
  private grid: Grid | undefined;
  /** The signal of the text that the grid shows. */
  private shownText: AbortSignal | undefined;
  private selectedKey: string | undefined;
  /** Whether the cursor is yet to be put on what was selected before a flip. */
  private isFlipping = false;
  private readonly picker = byId<HTMLSelectElement>("types");

  constructor(
    private readonly context: Context,
    private readonly onChosen: (square: Square, gesture: Gesture) => void,
  ) {
    this.picker.addEventListener("change", () => {
      const type = this.types[this.picker.selectedIndex];
      if (type) context.session.select(type.place);
    });
    context.session.subscribe(({ cause }) => {
      if (cause !== "edit") this.isFlipping = false;
      if (cause === "open") this.type = this.selectedKey = undefined;
    });
  }

  expectFlip(type: TypeOutline): void {
    this.isFlipping = true;
    if (!isSameType(this.type, type)) this.selectedKey = undefined;
    this.type = type;
  }

  /** Shows the type at the cursor if asked to, or else the same type, or else the largest. */
  async update(followsCursor: boolean, types = this.types): Promise<void> {
    const { context, type: old } = this;
    const size = (it: TypeOutline): number =>
      it.path === context.session.project.cursor.path ? it.producers * it.consumers : -1;
    this.types = types;
    try {
      const wanted =
        (followsCursor ? await context.ask("typeAtCursor", {}) : null) ??
        types.find((it) => isSameType(old, it)) ??
        types.toSorted((one, other) => size(one) - size(other)).at(-1);
      if (!wanted) return this.showNothing("Declare a `data` or `codata` type to see its matrix.");
      const { signal } = context.session;
      if (signal !== this.shownText || !isSameType(this.type, wanted)) {
        const matrix = await context.ask("matrix", wanted);
        if (matrix) this.render(matrix);
        this.shownText = signal;
      }
      this.markCursor();
    } catch (error) {
      onFailure((reason) => this.showNothing(`${capitalized(reason)}.`))(error);
    }
  }

  showNothing(reason: string): void {
    this.type = this.grid = undefined;
    byId("matrix-tools").hidden = true;
    fill(byId("matrix-caption"));
    fill(byId("matrix"), element("p", { class: "empty" }, prose(reason)));
  }

  choose(key: string, gesture: Gesture): void {
    const square = this.grid?.find(key);
    if (!square) return;
    const { state, place } = square.entry;
    const selection = state === "missing" ? { ...place, to: place.from } : place;
    this.context.session.select(selection, "cell");
    this.mark(square);
    this.onChosen(square, gesture);
  }

  private markCursor(): void {
    const { session } = this.context;
    if (!this.isFlipping) return this.mark(this.grid?.at(session.project.cursor));
    this.isFlipping = false;
    const square = this.grid?.find(this.selectedKey);
    const place = square?.entry.place ?? this.type?.place;
    if (place) session.select(square ? place : { ...place, to: place.from }, "cell");
    this.mark(square);
  }

  private mark(square: Square | undefined): void {
    this.selectedKey = square?.key;
    this.grid?.mark(square);
    if (square) this.grid?.reveal(square, byId("matrix"));
  }

  private render({ type, table }: Matrix): void {
    const frame = byId("matrix");
    const isSame = isSameType(this.type, type);
    const formerPolarity = isSame ? this.grid?.node.dataset.polarity : undefined;
    const hadFocus = frame.contains(document.activeElement);
    this.type = type;
    this.renderTools(type);
    this.grid = table
      ? new Grid(type, table, (square, gesture) => this.choose(square.key, gesture))
      : undefined;
    const tooLarge = element("p", { class: "empty" }, "It has too many cells to show.");
    fill(frame, this.grid?.node ?? tooLarge);
    this.grid?.animateFrom(formerPolarity);
    if (!isSame) frame.scrollTo(0, 0);
    if (hadFocus) this.grid?.find(this.selectedKey)?.node.focus();
  }

  private renderTools(type: TypeOutline): void {
    const options = this.types.map((it) => {
      const isShared = this.types.some((other) => other !== it && other.name === it.name);
      const label = isShared ? `${it.name} (${it.path})` : it.name;
      return element("option", { selected: isSameType(it, type) }, label);
    });
    fill(this.picker, ...options);
    byId("matrix-tools").hidden = false;
    byId("flip").dataset.polarity = type.polarity === "data" ? "codata" : "data";
    byId("flip-label").textContent = `Flip to ${byId("flip").dataset.polarity}`;
    fill(byId("matrix-caption"), prose(caption(type)));
  }
}
