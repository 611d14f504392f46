[(block) (do)] @fold

(use_declaration)+ @fold
