// Long lines wrap, since the editor has half a window or a phone's width. They keep their indentation.

import type { Extension } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";

const MOST_COLUMNS = 16;

const indentation = new MatchDecorator({
  regexp: /^ +/g,
  decorate(add, from, _, [spaces]): void {
    const style = `--hang: ${Math.min(spaces.length + 2, MOST_COLUMNS)}ch`;
    add(from, from, Decoration.line({ attributes: { style } }));
  },
});

const hanging = ViewPlugin.define(
  (view) => ({
    lines: indentation.createDeco(view),
    update(update: ViewUpdate): void {
      if (update.docChanged || update.viewportChanged)
        this.lines = indentation.createDeco(update.view);
    },
  }),
  { decorations: ({ lines }) => lines },
);

export const wrapping: Extension = [EditorView.lineWrapping, hanging];
