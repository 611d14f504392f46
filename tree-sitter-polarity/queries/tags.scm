(
  [
    (data_declaration (doc_comment)* @doc name: (identifier) @name) @definition.class
    (codata_declaration (doc_comment)* @doc name: (identifier) @name) @definition.interface
    (constructor_declaration (doc_comment)* @doc name: (identifier) @name) @definition.function
    (codef_declaration (doc_comment)* @doc name: (identifier) @name) @definition.function
    (destructor_declaration (doc_comment)* @doc name: (identifier) @name) @definition.method
    (def_declaration (doc_comment)* @doc name: (identifier) @name) @definition.method
  ]
  (#strip! @doc "^(///|-- \\|) ?")
)

(codef_declaration
  type: [(identifier) @name (call name: (identifier) @name)]) @reference.implementation

(call name: (identifier) @name) @reference.call
(method_call name: (identifier) @name) @reference.call
