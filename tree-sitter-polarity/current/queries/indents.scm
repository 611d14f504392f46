[(block) (do)] @indent.begin

([(let_declaration ":" @indent.begin) (extern_declaration ":" @indent.begin)]
  (#set! indent.immediate 1) (#set! indent.start_at_same_line 1))

(string) @indent.ignore
