[
  (constructor_declaration)
  (destructor_declaration)
  (def_declaration)
  (codef_declaration)
  (case)
  (cocase)
  (lambda)
  (motive)
] @local.scope

; The members of a type do not see its parameters.
(data_declaration parameters: (parameters) @local.scope)
(codata_declaration parameters: (parameters) @local.scope)

(_ binder: (identifier) @local.definition)

; Only a name that is a whole expression can be a variable.
(_ argument: (identifier) @local.reference)
(_ body: (identifier) @local.reference)
(_ type: (identifier) @local.reference)
(_ value: (identifier) @local.reference)
(method_call receiver: (identifier) @local.reference)
(match scrutinee: (identifier) @local.reference)
(operation (identifier) @local.reference)
(parenthesized (identifier) @local.reference)
