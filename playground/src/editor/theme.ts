// CodeMirror's own styles outrank a style sheet's. The colours are those of `styles/base.css`.

import { EditorView } from "@codemirror/view";

const wavy = (color: string): Record<string, string> => ({
  backgroundImage: "none",
  textDecoration: `underline wavy var(${color}) 1px`,
  textDecorationSkipInk: "none",
  textUnderlineOffset: "3px",
});

export const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "var(--code-size)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { padding: "12px 0 48px" },
  ".cm-line": {
    padding: "0 12px 0 calc(8px + var(--hang, 2ch))",
    textIndent: "calc(-1 * var(--hang, 2ch))",
  },
  ".cm-line *": { textIndent: "0" },
  ".cm-cursor": { borderLeft: "2px solid var(--text)" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-gutters": { background: "var(--surface)", color: "var(--faint)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 8px 0 14px" },
  ".cm-activeLineGutter": { background: "none", color: "var(--text)" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground":
    { background: "var(--selection)" },
  "&.cm-focused .cm-matchingBracket": { background: "none", outline: "1px solid var(--faint)" },
  ".cm-searchMatch, .cm-snippetField": { background: "var(--warning-tint)" },
  ".cm-searchMatch-selected": { outline: "1px solid var(--warning)" },

  ".cm-lintRange-error": wavy("--error"),
  ".cm-lintRange-warning": wavy("--warning"),
  ".cm-lintRange-info": wavy("--faint"),
  ".cm-lintPoint:after": { borderBottomColor: "var(--error)" },
  ".cm-diagnostic": { padding: "8px 12px", marginLeft: "0", borderLeftWidth: "3px" },
  ".cm-diagnostic-error": { borderLeftColor: "var(--error)" },
  ".cm-diagnostic-warning": { borderLeftColor: "var(--warning)" },

  ".cm-tooltip": {
    maxWidth: "min(42rem, calc(100vw - 16px))",
    overflow: "auto",
    border: "1px solid var(--border)",
    borderRadius: "8px",
    background: "var(--raised)",
    boxShadow: "var(--shadow)",
    fontSize: "13px",
  },
  ".cm-tooltip-section:not(:first-child)": { borderTop: "1px solid var(--border)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": {
    maxHeight: "16em",
    maxWidth: "100%",
    padding: "4px",
    fontFamily: "var(--mono)",
    "& > li": { padding: "4px 8px", borderRadius: "5px" },
    "& > li[aria-selected]": { background: "var(--selection)", color: "inherit" },
  },
  ".cm-completionIcon": { width: "0.8em", opacity: "1", color: "var(--faint)" },
  ".cm-completionIcon:after": { content: "'●'" },
  ".cm-completionIcon-type": { color: "var(--type)" },
  ".cm-completionIcon-producer": { color: "var(--producer)" },
  ".cm-completionIcon-consumer": { color: "var(--consumer)" },
  ".cm-completionIcon-keyword": { color: "var(--keyword)" },
  ".cm-completionIcon-type:after, .cm-completionIcon-keyword:after": { content: "'●'" },
  ".cm-completionIcon-variable:after": { content: "'●'" },

  ".cm-completionDetail": { marginLeft: "1.5em", color: "var(--muted)", fontStyle: "normal" },

  ".cm-panels": { background: "var(--page)", color: "inherit", borderColor: "var(--border)" },
  ".cm-panel.cm-search input[type=checkbox]": { height: "auto", verticalAlign: "middle" },
  ".cm-panel.cm-search [name=select]": { display: "none" },
  ".cm-button, .cm-textfield": {
    height: "26px",
    border: "1px solid var(--border)",
    borderRadius: "6px",
    background: "var(--surface)",
    fontSize: "12px",
  },
});
