// Drafts in the browser's local storage. `docs/playground.md` defines the format.

import type { Draft } from "./draft";
import { areSame, isRecord, knownPath, parseFiles, projectOf } from "./project";

const VERSION = 1;
const PREFIX = "polar-playground/";
const DRAFTS = `${PREFIX}draft/`;

type Preference = "open" | "theme";

/** A browser may deny all access to storage, and then there is nothing in it. */
function read(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

export function preference(name: Preference): string | undefined {
  return read(PREFIX + name) ?? undefined;
}

export function prefer(name: Preference, value: string): void {
  try {
    localStorage.setItem(PREFIX + name, value);
  } catch {
    // The user hears of it when work cannot be saved, which matters more.
  }
}

function parseDraft(id: string, json: string): Draft | undefined {
  try {
    const value: unknown = JSON.parse(json);
    if (!isRecord(value) || value.version !== VERSION) return undefined;
    const text = (field: unknown): string | undefined =>
      typeof field === "string" ? field : undefined;
    const files = parseFiles(value.files);
    const flips = Object.entries(isRecord(value.beforeFlips) ? value.beforeFlips : {});
    const beforeFlips = Object.fromEntries(flips.map(([type, it]) => [type, parseFiles(it)]));
    return {
      id,
      title: text(value.title) ?? id,
      start: parseFiles(value.start),
      example: text(value.example),
      link: text(value.link),
      project: { ...projectOf(files, knownPath(files, value.open)), beforeFlips },
    };
  } catch {
    return undefined;
  }
}

export function loadDraft(id: string): Draft | undefined {
  const json = read(DRAFTS + id);
  return json === null ? undefined : parseDraft(id, json);
}

/** The key of what is stored for a draft, if that is damaged or of a newer format. */
export function unreadableKey(id: string): string | undefined {
  return read(DRAFTS + id) !== null && !loadDraft(id) ? DRAFTS + id : undefined;
}

export function storedDrafts(): Draft[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(DRAFTS));
    return keys.sort().flatMap((key) => loadDraft(key.slice(DRAFTS.length)) ?? []);
  } catch {
    return [];
  }
}

/** Copies what this version cannot read to a key that is never written again, and names that. */
export function setAside(key: string): string {
  const aside = `${PREFIX}unreadable/${Date.now()}/${key.slice(DRAFTS.length)}`;
  localStorage.setItem(aside, read(key) ?? "");
  localStorage.removeItem(key);
  return aside;
}

/** A draft without edits takes no room. This throws if the storage is full or denied. */
export function saveDraft({ id, project, ...origin }: Draft): void {
  if (areSame(project.files, origin.start)) return localStorage.removeItem(DRAFTS + id);
  const { files, cursor, beforeFlips } = project;
  const stored = { version: VERSION, ...origin, files, open: cursor.path, beforeFlips };
  localStorage.setItem(DRAFTS + id, JSON.stringify(stored));
}

/** Tells of each draft that another window of the playground saves. */
export function onSavedElsewhere(listener: (id: string) => void): void {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(DRAFTS)) listener(key.slice(DRAFTS.length));
  });
}
