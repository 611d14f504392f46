(
  [
    (let_declaration (doc_comment)* @doc name: (identifier) @name)
    (extern_declaration (doc_comment)* @doc name: (identifier) @name)
  ] @definition.function
  (#strip! @doc "^/// ?")
)
