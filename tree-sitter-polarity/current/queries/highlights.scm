(let_declaration name: (identifier) @function)
(extern_declaration name: (identifier) @function)
(note_declaration name: (identifier) @label)

((extern_declaration name: (identifier) @type type: (identifier) @_universe)
  (#eq? @_universe "Type"))

((identifier) @type.builtin
  (#eq? @type.builtin "Type"))

(let binder: (identifier) @variable)
(let_statement binder: (identifier) @variable)
(bind_statement binder: (identifier) @variable)
(named_argument name: (identifier) @variable.parameter)
(qualified_name (identifier) @module . "::")

["use" "let" "extern" "infix" "note" "implicit" "do"] @keyword

[":=" "<-"] @operator
[";" "::"] @punctuation.delimiter

(attribute (identifier) @attribute)

[(integer) (float)] @number
[(string) (char)] @string
