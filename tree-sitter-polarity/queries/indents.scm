[
  (constructors)
  (destructors)
  (cases)
  (cocases)
  (parameters)
  (parenthesized)
  (call)
  (method_call)
  (case)
  (cocase)
] @indent.begin

[")" "}"] @indent.branch @indent.end

[(comment) (doc_comment)] @indent.auto
