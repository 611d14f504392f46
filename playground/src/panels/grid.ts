// A matrix as a table that can be walked with the arrow keys. Producers are always its rows.

import type { Cursor, Entry, Heading, Table, TypeOutline } from "../core/protocol";
import { code, element } from "../dom";

export interface Square {
  /** The same before and after a flip. */
  key: string;
  row: number;
  column: number;
  entry: Entry;
  node: HTMLElement;
}

/** How the user came to a square: by an arrow key, a click, or Enter or a double click. */
export type Gesture = "walk" | "click" | "enter";

const MOST_ANIMATED = 200;

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export class Grid {
  readonly node: HTMLTableElement;
  private readonly corner: HTMLElement;
  private readonly squares: Square[] = [];

  constructor(
    type: TypeOutline,
    { producers, consumers, cells }: Table,
    private readonly choose: (square: Square, gesture: Gesture) => void,
  ) {
    const isData = type.polarity === "data";
    const heading = ({ name, local, entry }: Heading, row: number, column: number): HTMLElement => {
      const keyword = local ?? (row > 0 ? (isData ? "" : "codef") : isData ? "def" : "");
      const label = element("small", {}, keyword);
      const title = local ? element("i", {}, name.replace(`local ${local}`, "")) : code(entry.code);
      const attributes = {
        scope: row > 0 ? "row" : "col",
        class: entry.code.text.length < 20 && "short",
      };
      return this.add({
        key: name,
        row,
        column,
        entry,
        node: element("th", attributes, label, title),
      });
    };
    const cell = (entry: Entry | null, row: number, column: number): HTMLElement => {
      if (!entry) return element("td");
      const node = element("td", {}, entry.state === "missing" ? "missing" : code(entry.code));
      const key = `${producers[row - 1]?.name}.${consumers[column - 1]?.name}`;
      return this.add({ key, row, column, entry, node });
    };
    this.corner = element(
      "td",
      { class: "corner" },
      element("small", {}, type.polarity),
      type.name,
    );
    const top = element(
      "tr",
      {},
      this.corner,
      ...consumers.map((it, at) => heading(it, 0, at + 1)),
    );
    const rows = producers.map((producer, above) => {
      const start = heading(producer, above + 1, 0);
      const rest = (cells[above] ?? []).map((entry, at) => cell(entry, above + 1, at + 1));
      return element("tr", {}, start, ...rest);
    });
    const attributes = { role: "grid", "aria-label": `Matrix of ${type.name}` };
    const parts = [element("thead", {}, top), element("tbody", {}, ...rows)];
    this.node = element("table", attributes, ...parts);
    this.node.dataset.polarity = type.polarity;
    this.node.classList.toggle("wide", consumers.length > 4);
  }

  /** Moves the bands from another grouping to this one, unless there are too many to move smoothly. */
  animateFrom(polarity: string | undefined): void {
    const { dataset } = this.node;
    const own = dataset.polarity;
    if (!polarity || polarity === own || this.squares.length > MOST_ANIMATED) return;
    dataset.polarity = polarity;
    // This lays the table out, which gives the style sheet's transitions their start.
    this.node.getBoundingClientRect();
    dataset.polarity = own;
  }

  find(key: string | undefined): Square | undefined {
    return this.squares.find((square) => square.key === key);
  }

  /** The innermost square whose code holds the selection. */
  at({ path, anchor, head }: Cursor): Square | undefined {
    const [start, end] = [Math.min(anchor, head), Math.max(anchor, head)];
    const around = this.squares.filter(
      ({ entry: { state, place } }) =>
        state !== "missing" && place.path === path && place.from <= start && end <= place.to,
    );
    const length = ({ entry }: Square): number => entry.place.to - entry.place.from;
    return around.sort((one, other) => length(one) - length(other))[0];
  }

  /** The whole table is one stop of the Tab key. */
  mark(selected: Square | undefined): void {
    for (const { node } of this.squares) {
      node.setAttribute("aria-selected", String(node === selected?.node));
      node.tabIndex = node === (selected ?? this.squares[0])?.node ? 0 : -1;
    }
  }

  /** Scrolls only the frame. `scrollIntoView` would move the page away from where the user types. */
  reveal({ node, row, column }: Square, frame: HTMLElement): void {
    const [outer, inner] = [frame.getBoundingClientRect(), node.getBoundingClientRect()];
    // The headings stay in place, and cover what is under them.
    const corner = this.corner.getBoundingClientRect();
    const distance = (before: number, after: number): number =>
      Math.min(before, Math.max(0, after));
    frame.scrollBy(
      column === 0 ? 0 : distance(inner.left - corner.right, inner.right - outer.right),
      row === 0 ? 0 : distance(inner.top - corner.bottom, inner.bottom - outer.bottom),
    );
  }

  private add(square: Square): HTMLElement {
    const { node, entry, key } = square;
    Object.assign(node.dataset, { key, state: entry.state });
    node.title = entry.error ?? (entry.state === "code" ? "" : `${key} is ${entry.state}`);
    node.addEventListener("click", () => this.choose(square, "click"));
    node.addEventListener("dblclick", () => this.choose(square, "enter"));
    node.addEventListener("keydown", (event) => this.onKey(square, event));
    node.tabIndex = -1;
    this.squares.push(square);
    return node;
  }

  private onKey(square: Square, event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step) {
      const [row, column] = [square.row + step[0], square.column + step[1]];
      const next = this.squares.find((it) => it.row === row && it.column === column);
      next?.node.focus();
      if (next) this.choose(next, "walk");
    } else if (event.key === "Enter" || event.key === " ") {
      this.choose(square, event.key === " " ? "click" : "enter");
    } else {
      return;
    }
    event.preventDefault();
  }
}
