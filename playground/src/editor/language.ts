// What the editor knows of Polarity. The core does the lexing, so there is no second grammar here.

import { indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Check } from "../core/protocol";

const INDENT = 4;

export const setLexing = StateEffect.define<Pick<Check, "runs" | "dialect">>();

const lexing = StateField.define<{ marks: DecorationSet; dialect: Check["dialect"] }>({
  create: () => ({ marks: Decoration.none, dialect: "current" }),
  update(old, { effects, changes }) {
    const news = effects.find((effect) => effect.is(setLexing))?.value;
    if (!news) return { ...old, marks: old.marks.map(changes) };
    const marks = news.runs.map(([from, to, style]) =>
      Decoration.mark({ class: `token-${style}`, inclusiveEnd: true }).range(from, to),
    );
    return { marks: Decoration.set(marks), dialect: news.dialect };
  },
  provide: (field) => EditorView.decorations.from(field, ({ marks }) => marks),
});

const indentation = indentService.of((context, position) => {
  const line = context.lineAt(position);
  let above = context.lineAt(line.from, -1);
  if (above.from === line.from && line.from > 0) above = context.lineAt(line.from - 1, -1);
  while (!above.text.trim() && above.from > 0) above = context.lineAt(above.from - 1, -1);
  const opens = /[{(]\s*((\/\/|--).*)?$/.test(above.text);
  const closes = /^\s*[})]/.test(context.textAfterPos(position));
  return Math.max(0, context.lineIndent(above.from, -1) + INDENT * (+opens - +closes));
});

export const polarity: Extension = [
  lexing,
  indentation,
  indentOnInput(),
  indentUnit.of(" ".repeat(INDENT)),
  EditorState.languageData.of((state) => [
    {
      commentTokens: { line: state.field(lexing).dialect === "paper" ? "--" : "//" },
      closeBrackets: { brackets: ["(", "{", "[", '"'] },
      indentOnInput: /^\s*[})]$/,
    },
  ]),
];
