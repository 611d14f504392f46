// A tab for each file, and adding, renaming and deleting files.

import type { Problem } from "../core/protocol";
import { button, byId, element, fill, stepInList } from "../dom";
import type { Editor } from "../editor/editor";
import { pathProblem, startOf } from "../work/project";
import type { Session } from "../work/session";
import { tell } from "./notice";

export class Tabs {
  private pathsWithErrors = new Set<string | undefined>();
  private shown = "";
  private readonly list = byId("tabs");
  private readonly dialog = byId<HTMLDialogElement>("file-dialog");
  private readonly name = byId<HTMLInputElement>("file-name");
  /** The file that the dialog is about, unless it is about a new one. */
  private subject: string | undefined;

  constructor(
    private readonly session: Session,
    private readonly editor: Editor,
  ) {
    session.subscribe(() => this.render());
    byId("new-file").addEventListener("click", () => this.openDialog());
    byId("file-options").addEventListener("click", () => this.openDialog(this.currentPath));
    byId("delete-file").addEventListener("click", () => this.deleteFile());
    byId("file-form").addEventListener("submit", (event) => this.submit(event));
    this.list.addEventListener("keydown", (event) => this.onKey(event));
  }

  showProblems(problems: Problem[]): void {
    const errors = problems.filter(({ severity }) => severity === "error");
    this.pathsWithErrors = new Set(errors.map(({ place }) => place?.path));
    this.render();
  }

  private get currentPath(): string {
    return this.session.project.cursor.path;
  }

  private render(): void {
    const tabs = this.session.project.files.map(({ path }) => ({
      path,
      isCurrent: path === this.currentPath,
      hasErrors: this.pathsWithErrors.has(path),
    }));
    if (JSON.stringify(tabs) === this.shown) return;
    this.shown = JSON.stringify(tabs);
    const hadFocus = this.list.contains(document.activeElement);
    const nodes = tabs.map(({ path, isCurrent, hasErrors }) => {
      const state = { "aria-selected": String(isCurrent), tabindex: isCurrent ? 0 : -1 };
      const mark = hasErrors && element("span", { class: "mark", title: "It has errors" });
      return button({ role: "tab", ...state }, () => this.switchTo(path), path, mark);
    });
    fill(this.list, ...nodes);
    const current = nodes[tabs.findIndex(({ isCurrent }) => isCurrent)];
    if (current) this.list.scrollLeft = current.offsetLeft - this.list.offsetLeft - 40;
    if (hadFocus) current?.focus();
  }

  private switchTo(path: string): void {
    if (path === this.currentPath) return;
    this.session.moveCursor({ path, ...this.editor.cursorIn(path) }, "jump");
  }

  private onKey(event: KeyboardEvent): void {
    const { files } = this.session.project;
    const at = files.findIndex(({ path }) => path === this.currentPath);
    const next = files[stepInList(event.key, at, files.length) ?? -1];
    if (!next) return;
    event.preventDefault();
    this.switchTo(next.path);
  }

  private openDialog(path?: string): void {
    this.subject = path;
    this.name.value = path ?? "";
    byId("file-title").textContent = path ? "Rename or delete this file" : "New file";
    byId("file-submit").textContent = path ? "Rename" : "Create";
    byId("delete-file").hidden = !path || this.session.project.files.length === 1;
    fill(byId("file-error"));
    this.dialog.showModal();
    this.name.select();
  }

  private submit(event: Event): void {
    event.preventDefault();
    const { project } = this.session;
    const path = this.name.value.trim().replace(/(\.pol)?$/, ".pol");
    const others = project.files.filter((file) => file.path !== this.subject);
    const problem = pathProblem(path, others);
    if (problem) return fill(byId("file-error"), problem);
    const files = this.subject
      ? project.files.map((file) => (file.path === this.subject ? { ...file, path } : file))
      : [...project.files, { path, text: "" }];
    const cursor = this.subject ? { ...project.cursor, path } : startOf(path);
    this.dialog.close();
    this.session.change({ ...project, files, cursor });
    this.editor.view.focus();
  }

  private deleteFile(): void {
    const { project } = this.session;
    const files = project.files.filter(({ path }) => path !== this.subject);
    if (!files[0]) return;
    this.dialog.close();
    this.session.change({ ...project, files, cursor: startOf(files[0].path) });
    tell(`Deleted \`${this.subject}\`. Undo brings it back.`);
  }
}
