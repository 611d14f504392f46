const WRAPPER: &str = "bindings/rust/wrapper.c";

fn main() {
    println!("cargo:rerun-if-changed={WRAPPER}");
    for dialect in ["current", "paper"] {
        println!("cargo:rerun-if-changed={dialect}/src/parser.c");
        cc::Build::new()
            .std("c11")
            .flag_if_supported("-utf-8")
            .include(dialect)
            .include(format!("{dialect}/src"))
            .file(WRAPPER)
            .compile(&format!("tree-sitter-polarity-{dialect}"));
    }
}
