// The user's files as one immutable value. Undo, storage and links all deal in these.

import type { Cursor, File, Subject } from "../core/protocol";

export interface Project extends Subject {
  /** By the name of a type, the files from before its last flip. The way back follows them. */
  readonly beforeFlips: Readonly<Record<string, readonly File[]>>;
}

export function projectOf(files: readonly File[], path = files[0]?.path ?? ""): Project {
  return { files, cursor: startOf(path), beforeFlips: {} };
}

export function startOf(path: string): Cursor {
  return { path, anchor: 0, head: 0 };
}

export function textOf(files: readonly File[], path: string): string | undefined {
  return files.find((file) => file.path === path)?.text;
}

export function currentText({ files, cursor }: Subject): string {
  return textOf(files, cursor.path) ?? "";
}

export function withChanges(files: readonly File[], changed: readonly File[]): File[] {
  return files.map((file) => changed.find(({ path }) => path === file.path) ?? file);
}

export function areSame(files: readonly File[], others: readonly File[]): boolean {
  const isShared = ({ path, text }: File): boolean => textOf(others, path) === text;
  return files === others || (files.length === others.length && files.every(isShared));
}

/** Why a file cannot have this name beside the others, if it cannot. */
export function pathProblem(path: string, others: readonly File[]): string | undefined {
  const part = String.raw`[\p{L}\p{N}_][\p{L}\p{N}_.-]*`;
  if (path.length > 100 || !new RegExp(`^(${part}/)*${part}\\.pol$`, "u").test(path)) {
    return "Use a name like shapes.pol or lib/nat.pol.";
  }
  return textOf(others, path) === undefined ? undefined : "Another file has this name.";
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Takes files from a link or from storage, and nothing else that may have come with them. */
export function parseFiles(value: unknown): File[] {
  if (!Array.isArray(value) || value.length === 0) throw new Error("there are no files");
  const files: File[] = [];
  for (const file of value as unknown[]) {
    const { path, text } = isRecord(file) ? file : {};
    if (typeof path !== "string" || typeof text !== "string" || pathProblem(path, files)) {
      throw new Error("a file is malformed");
    }
    // The editor has one kind of line ending, and its offsets have to be those of the text.
    files.push({ path, text: text.replace(/\r\n?/g, "\n") });
  }
  return files;
}

/** The path, if one of the files has it. */
export function knownPath(files: readonly File[], path: unknown): string | undefined {
  return files.find((file) => file.path === path)?.path;
}
