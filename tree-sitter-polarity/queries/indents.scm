[
  (constructors)
  (destructors)
  (cases)
  (cocases)
  (parameters)
  (parenthesized)
  (call)
  (method_call)
  (operation)
  (annotated)
  (case)
  (cocase)
] @indent.begin

; A result type that starts a line. The declaration itself cannot be captured, since it starts at its
; doc comment.
([
  (def_declaration ":" @indent.begin)
  (codef_declaration ":" @indent.begin)
  (constructor_declaration ":" @indent.begin)
  (destructor_declaration ":" @indent.begin)
]
  (#set! indent.immediate 1) (#set! indent.start_at_same_line 1))

[")" "}"] @indent.branch @indent.end

[(comment) (doc_comment)] @indent.auto
