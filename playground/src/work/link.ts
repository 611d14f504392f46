// A program in the fragment of a link. `docs/playground.md` defines the format.

import type { Draft } from "./draft";
import { isRecord, knownPath, parseFiles, projectOf } from "./project";

const VERSION = 1;

/** A short link can unpack to gigabytes. */
const MOST_BYTES = 2 << 20;

/** Its message is a sentence for the user. */
export class LinkError extends Error {}

export async function writeLink({ project, example }: Draft): Promise<string> {
  const json = new Blob([
    JSON.stringify({ files: project.files, open: project.cursor.path, example }),
  ]);
  if (json.size > MOST_BYTES) throw new LinkError("A link holds at most 2 MiB of text.");
  const packed = json.stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(base64: string): Promise<string> {
  const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (letter) => letter.charCodeAt(0))]);
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output): void {
      size += chunk.length;
      if (size > MOST_BYTES) throw new Error("too large");
      output.enqueue(chunk);
    },
  });
  const text = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
  return new Response(text).text().catch((error: unknown) => {
    throw size > MOST_BYTES ? new LinkError("It holds more than 2 MiB of text.") : error;
  });
}

export async function readLink(link: string): Promise<Draft> {
  // A link that is copied out of a sentence may bring punctuation along. zlib notices a cut one.
  const [, version, base64 = ""] = /^#v(\d+)\.([\w-]*)/.exec(link) ?? [];
  if (Number(version) > VERSION) throw new LinkError("It was made by a newer playground.");
  try {
    const value: unknown = JSON.parse(await unpack(base64));
    if (Number(version) !== VERSION || !isRecord(value)) throw new Error("not a program");
    const start = parseFiles(value.files);
    const project = projectOf(start, knownPath(start, value.open));
    const example = typeof value.example === "string" ? value.example : undefined;
    const id = `link-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
    const date = new Date().toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    return { id, title: `${project.cursor.path}, ${date}`, start, example, link, project };
  } catch (error) {
    if (error instanceof LinkError) throw error;
    throw new LinkError("It is damaged. Perhaps only a part of it was copied.", { cause: error });
  }
}
