[(constructors) (destructors) (cases) (cocases) (parameters)] @fold

(doc_comment)+ @fold
