; Where two patterns match one node, the later one wins.

(identifier) @variable

; The syntax does not say what a name in an expression means, but by convention its case does.
(call name: (identifier) @function)

((identifier) @constructor
  (#match? @constructor "^[A-Z]"))

(_ type: (identifier) @type)
(_ type: (call name: (identifier) @type))
(_ type: (operation (identifier) @type))
(_ type: (operation (call name: (identifier) @type)))

; Data and codata are coloured alike: producers as constructors, consumers as methods.
(data_declaration name: (identifier) @type)
(codata_declaration name: (identifier) @type)

(constructor_declaration name: (identifier) @constructor)
(codef_declaration name: (identifier) @constructor)
(case name: (identifier) @constructor)

(destructor_declaration name: (identifier) @function.method)
(def_declaration name: (identifier) @function.method)
(cocase name: (identifier) @function.method)
(method_call name: (identifier) @function.method)

(_ binder: (identifier) @variable.parameter)
(_ label: (identifier) @label)

[(wildcard) (hole)] @variable.builtin

["data" "codata" "def" "codef" "match" "comatch" "as" "absurd"] @keyword

[(operator) "=>" "\\"] @operator
["(" ")" "{" "}"] @punctuation.bracket
["," "." ":"] @punctuation.delimiter

(attribute) @attribute
(comment) @comment
(doc_comment) @comment.documentation
