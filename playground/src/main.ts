// Puts the page together.

import { Commands } from "./commands";
import { Context } from "./context";
import { byId } from "./dom";
import { Drafts } from "./drafts";
import { Editor } from "./editor/editor";
import { keepLive } from "./live";
import { MatrixPanel } from "./panels/matrix";
import { Tabs } from "./panels/tabs";
import { Tour } from "./panels/tour";
import { bindShortcuts } from "./shortcuts";
import { TOUR } from "./work/examples";
import { Session } from "./work/session";
import { prefer, preference } from "./work/storage";

const session = new Session(TOUR);
const context = new Context(session);
const editor = new Editor(context);
const drafts = new Drafts(session);
const tabs = new Tabs(session, editor);

const matrix = new MatrixPanel(context, ({ entry }, gesture) => {
  tour.noteCellChosen();
  if (entry.state === "missing" && gesture !== "walk") commands.showActions();
  else if (gesture === "enter") editor.view.focus();
});
const commands = new Commands(context, editor, matrix);
const tour = new Tour(session, {
  showCell(type, key) {
    session.select(type.place, "cell");
    void matrix.update(true).then(() => matrix.choose(key, "click"));
  },
  flip: (type) => commands.flip(type),
  nextExample: () => drafts.open("interpreter"),
});

keepLive(context, { editor, matrix, tabs, tour, goTo: commands.goTo });
bindShortcuts(session, commands, editor);

const page = document.documentElement;
page.dataset.theme = preference("theme") ?? "";
byId("theme").addEventListener("click", () => {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (page.dataset.theme || system) === "dark" ? "light" : "dark";
  page.dataset.theme = next === system ? "" : next;
  prefer("theme", page.dataset.theme);
});

byId("help").addEventListener("click", () => byId<HTMLDialogElement>("help-dialog").showModal());
for (const dialog of document.querySelectorAll("dialog")) {
  dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
}

void drafts.start();
