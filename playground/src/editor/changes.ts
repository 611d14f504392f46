import { diff } from "@codemirror/merge";
import { ChangeSet } from "@codemirror/state";

/** Small changes from one text to another, so that the cursor and the view stay where they are. */
export function changesBetween(before: string, after: string): ChangeSet {
  const changes = diff(before, after, { scanLimit: 500, timeout: 20 }).map((change) => ({
    from: change.fromA,
    to: change.toA,
    insert: after.slice(change.fromB, change.toB),
  }));
  return ChangeSet.of(changes, before.length);
}
