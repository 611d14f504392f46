[(block) (do)] @indent.begin

(string) @indent.ignore
