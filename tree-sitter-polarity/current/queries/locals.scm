[(let_declaration) (extern_declaration) (let) (do)] @local.scope

(block (identifier) @local.reference)
(do (identifier) @local.reference)
