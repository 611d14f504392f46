"use strict";

const CHANGED = ".added, .removed, .edited";
const CAPTIONS = { before: "Before · ", after: "After · ", "": "" };
const PAGE_ROWS = 10;

function setUp(section) {
  const table = section.querySelector("table");
  const scroller = table.parentElement;
  // Its strings are HTML in which the user's text is already escaped.
  const { names, panes } = JSON.parse(section.querySelector("script").textContent);
  const changed = [...table.querySelectorAll(CHANGED)];
  const position = (cell) => [cell.parentElement.rowIndex, cell.cellIndex];
  const [lastRow, lastColumn] = [names[0].length, names[1].length];
  let chosen = null;

  function cellAt(row, column) {
    const within = (value, last) => Math.max(0, Math.min(value, last));
    return table.rows[within(row, lastRow)].cells[within(column, lastColumn)];
  }

  function describe(cell) {
    const [row, column] = position(cell);
    const name = (names[0][row - 1] ?? "") + (names[1][column - 1] ?? "");
    const state = cell.matches(CHANGED) ? `: ${cell.classList[0]}` : "";
    const figures = (panes[row][column] ?? []).map(([kind, place, code]) =>
      `<figure class="${kind}"><figcaption>${CAPTIONS[kind]}${place}</figcaption><pre>${code}</pre></figure>`);
    return `<h3><code>${name}</code>${state}</h3>${figures.join("") || "<p>These two never meet.</p>"}`;
  }

  // The browser's own scrolling would leave a cell under the headings, which stay in place.
  function reveal(cell) {
    const [row, column] = position(cell);
    const box = cell.getBoundingClientRect();
    const corner = table.rows[0].cells[0].getBoundingClientRect();
    const frame = scroller.getBoundingClientRect();
    const right = frame.left + scroller.clientLeft + scroller.clientWidth;
    const bottom = frame.top + scroller.clientTop + scroller.clientHeight;
    // A cell that is out of sight goes to the middle, where its neighbours show too.
    const shift = (start, end) => (start < -1 || end > 1 ? Math.min(start, (start + end) / 2) : 0);
    if (column > 0) scroller.scrollLeft += shift(box.left - corner.right, box.right - right);
    if (row > 0) scroller.scrollTop += shift(box.top - corner.bottom, box.bottom - bottom);
  }

  function choose(cell, withFocus) {
    if (!cell || cell === table.rows[0].cells[0]) return;
    const previous = chosen;
    chosen = cell;
    cell.tabIndex = 0;
    cell.setAttribute("aria-selected", "true");
    if (withFocus) cell.focus({ preventScroll: true });
    if (previous && previous !== cell) {
      previous.removeAttribute("tabindex");
      previous.removeAttribute("aria-selected");
    }
    section.querySelector(".detail").innerHTML = describe(cell);
    reveal(cell);
    if (withFocus) scroller.scrollIntoView({ block: "nearest" });
  }

  function nextChange(step) {
    const side = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
    const inTurn = step > 0 ? changed : [...changed].reverse();
    return inTurn.find((cell) => chosen.compareDocumentPosition(cell) & side) ?? inTurn[0];
  }

  table.addEventListener("click", (event) => choose(event.target.closest("td, th"), true));
  table.addEventListener("keydown", (event) => {
    const [row, column] = position(chosen);
    const far = event.ctrlKey || event.metaKey;
    const target = {
      ArrowUp: () => cellAt(row - 1, column),
      ArrowDown: () => cellAt(row + 1, column),
      ArrowLeft: () => cellAt(row, column - 1),
      ArrowRight: () => cellAt(row, column + 1),
      PageUp: () => cellAt(Math.max(1, row - PAGE_ROWS), column),
      PageDown: () => cellAt(row + PAGE_ROWS, column),
      Home: () => cellAt(far ? 1 : row, 1),
      End: () => cellAt(far ? lastRow : row, lastColumn),
      n: () => nextChange(1),
      p: () => nextChange(-1),
    }[event.key];
    if (!target || event.altKey || (far && !["Home", "End"].includes(event.key))) return;
    event.preventDefault();
    choose(target(), true);
  });
  for (const button of section.querySelectorAll("button")) {
    button.addEventListener("click", () => choose(nextChange(Number(button.dataset.step)), true));
  }
  // The headings stay in sight, so they tell of edits that are scrolled away.
  for (const [row, column] of [...table.querySelectorAll("td.edited")].map(position)) {
    cellAt(row, 0).classList.add("holds");
    cellAt(0, column).classList.add("holds");
  }
  choose(table.querySelector(".edited") ?? changed[0] ?? cellAt(1, 1), false);
}

document.querySelectorAll(".matrix").forEach(setUp);
