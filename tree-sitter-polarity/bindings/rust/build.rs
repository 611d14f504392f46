const WRAPPER: &str = "bindings/rust/wrapper.c";

fn main() {
    println!("cargo:rerun-if-changed={WRAPPER}");
    // WebAssembly has no C library, so `tree-sitter-language` brings headers for that target.
    let wasm_headers = std::env::var_os("DEP_TREE_SITTER_LANGUAGE_WASM_HEADERS");
    for dialect in ["current", "paper"] {
        println!("cargo:rerun-if-changed={dialect}/src/parser.c");
        cc::Build::new()
            .std("c11")
            .flag_if_supported("-utf-8")
            .include(dialect)
            .include(format!("{dialect}/src"))
            .includes(&wasm_headers)
            .file(WRAPPER)
            .compile(&format!("tree-sitter-polarity-{dialect}"));
    }
}
