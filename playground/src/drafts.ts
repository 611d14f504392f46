// Which draft is open: the list of programs, saving, and links in both directions.

import { byId, element, fill } from "./dom";
import { dismissNotice, tell, warn } from "./panels/notice";
import type { Draft } from "./work/draft";
import { EXAMPLES, TOUR, findExample } from "./work/examples";
import { LinkError, readLink, writeLink } from "./work/link";
import { areSame, knownPath, projectOf } from "./work/project";
import type { Session } from "./work/session";
import * as storage from "./work/storage";

function isEdited({ start, project }: Draft): boolean {
  return !areSame(start, project.files);
}

function reasonOf(error: unknown): string {
  return error instanceof LinkError ? error.message : `${String(error)}.`;
}

export class Drafts {
  /** Those that this page has had open, which may hold work that could not be saved. */
  private readonly opened = new Map<string, Draft>();
  private readonly picker = byId<HTMLSelectElement>("programs");
  private readonly unsaved = new Set<string>();
  private isAdopting = false;
  private wasEdited = false;

  constructor(private readonly session: Session) {
    session.subscribe(({ cause, hasNewText, hasNewPath }) => {
      const { draft } = session;
      this.opened.set(draft.id, draft);
      if (cause !== "open" && (hasNewText || hasNewPath) && !this.isAdopting) this.save(draft);
      if (cause === "open" || isEdited(draft) !== this.wasEdited) this.render(draft);
    });
    this.picker.addEventListener("change", () => this.open(this.picker.value));
    byId("reset").addEventListener("click", () => this.reset());
    byId("share").addEventListener("click", () => void this.share());
    byId("copy-link").addEventListener("click", () => void this.copyLink());
    addEventListener("hashchange", () => void this.openLink(location.hash));
    addEventListener("beforeunload", (event) => this.unsaved.size > 0 && event.preventDefault());
    storage.onSavedElsewhere((id) => this.adopt(id));
  }

  /** Opens the link in the address, or else the draft that this window, or any, had open last. */
  async start(): Promise<void> {
    const link = location.hash;
    const state: unknown = history.state;
    this.open(typeof state === "string" ? state : (storage.preference("open") ?? TOUR.id));
    await this.openLink(link);
  }

  open(id: string): void {
    dismissNotice();
    this.session.open(this.opened.get(id) ?? storage.loadDraft(id) ?? findExample(id) ?? TOUR);
    if (storage.unreadableKey(id)) {
      const fate = "It is damaged or from a newer playground, and stays in this browser's storage.";
      warn("Your saved work on this program cannot be read", fate);
    }
  }

  private async openLink(link: string): Promise<void> {
    if (link.length <= 1) return;
    try {
      const known = [...this.opened.values()].find((it) => it.link === link && !isEdited(it));
      this.session.open(known ?? (await readLink(link)));
      dismissNotice();
    } catch (error) {
      this.render(this.session.draft);
      warn("This link cannot be opened", `${reasonOf(error)} Your own work is as you left it.`);
    }
  }

  private save(draft: Draft): void {
    try {
      const unreadable = storage.unreadableKey(draft.id);
      if (unreadable) storage.setAside(unreadable);
      storage.saveDraft(draft);
      this.unsaved.delete(draft.id);
    } catch {
      if (!isEdited(draft)) return void this.unsaved.delete(draft.id);
      const advice = "Its storage is full or turned off. Use Share to keep your work in a link.";
      if (!this.unsaved.has(draft.id)) warn("This browser does not save your work", advice);
      this.unsaved.add(draft.id);
    }
  }

  /** Two windows on one draft would overwrite each other's edits, so each takes the other's. */
  private adopt(id: string): void {
    const known = this.opened.get(id);
    if (!known || this.unsaved.has(id) || storage.unreadableKey(id)) return;
    const project = storage.loadDraft(id)?.project ?? projectOf(known.start);
    if (id !== this.session.draft.id) return void this.opened.set(id, { ...known, project });
    if (areSame(project.files, known.project.files)) return;
    this.isAdopting = true;
    this.session.change(project);
    this.isAdopting = false;
  }

  private render(draft: Draft): void {
    this.wasEdited = isEdited(draft);
    const all = new Map([...EXAMPLES, ...storage.storedDrafts()].map((it) => [it.id, it]));
    for (const [id, it] of this.opened) all.set(id, it);
    const groups = ["Examples", "From links"].map((label, at) => {
      const members = [...all.values()].filter((it) => Boolean(it.link) === (at === 1));
      const options = members.map((it) => {
        const title = it.title + (isEdited(it) ? " (edited)" : "");
        return element("option", { value: it.id, selected: it.id === draft.id }, title);
      });
      return options.length > 0 && element("optgroup", { label }, ...options);
    });
    fill(this.picker, ...groups);
    byId<HTMLButtonElement>("reset").disabled = !this.wasEdited;

    // The address holds a link for just as long as that link is the text, so a reload is safe.
    const link = this.wasEdited ? "" : (draft.link ?? "");
    history.replaceState(draft.id, "", location.pathname + location.search + link);
    if (!link) storage.prefer("open", draft.id);
  }

  private reset(): void {
    const { start, project } = this.session.draft;
    this.session.change(projectOf(start, knownPath(start, project.cursor.path)));
    tell("Back at the start. Undo brings your edits back.");
  }

  private async share(): Promise<void> {
    try {
      const field = byId<HTMLInputElement>("link");
      field.value = new URL(await writeLink(this.session.draft), location.href).href;
      byId("copy-link").textContent = "Copy";
      byId<HTMLDialogElement>("share-dialog").showModal();
      field.setSelectionRange(0, field.value.length, "backward");
      field.scrollLeft = 0;
    } catch (error) {
      warn("No link was made", reasonOf(error));
    }
  }

  private async copyLink(): Promise<void> {
    const field = byId<HTMLInputElement>("link");
    try {
      await navigator.clipboard.writeText(field.value);
      byId("copy-link").textContent = "Copied";
    } catch {
      field.select();
      byId("copy-link").textContent = "Copy it by hand";
    }
  }
}
