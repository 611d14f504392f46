fn main() {
    for dialect in ["current", "paper"] {
        let parser = format!("{dialect}/src/parser.c");
        println!("cargo:rerun-if-changed={parser}");
        cc::Build::new()
            .std("c11")
            .flag_if_supported("-utf-8")
            .include(format!("{dialect}/src"))
            .file(parser)
            .compile(&format!("tree-sitter-polarity-{dialect}"));
    }
}
