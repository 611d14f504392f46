# Sourced by the scripts in this folder, which it has to be the working folder of.
# Each function installs something only if it is missing.

work=$(mkdir -p "${CARGO_TARGET_DIR:-../target}/playground" && cd "$_" && pwd)
wasm=wasm32-unknown-unknown

fail() {
    echo "error: $*" >&2
    exit 1
}

# Installs Debian packages, if that needs no password.
apt_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    ((EUID == 0)) || apt=(sudo --non-interactive "${apt[@]}")
    command -v apt-get >/dev/null && "${apt[@]}" update &&
        "${apt[@]}" install --yes --no-install-recommends "$@" >/dev/null
}

need_node_modules() {
    command -v npm >/dev/null || fail "install Node.js 20.19 or later"
    [[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --no-audit --no-fund
    PATH=$PWD/node_modules/.bin:$PATH
}

# The crate has no lock file of its own, so it is built from the same versions as the programs.
need_lock_file() {
    [[ core/Cargo.lock -nt ../Cargo.lock ]] || cp ../Cargo.lock core/Cargo.lock
}

# Where rustup cannot add the target, conda-forge has a whole second Rust that comes with it.
need_rust_target() {
    local second=$work/rust version=1.96.0
    [[ -d $(rustc --print target-libdir --target $wasm) ]] && return
    if [[ ! -d $second/lib/rustlib/$wasm ]]; then
        rustup target add $wasm 2>/dev/null && return
        command -v micromamba >/dev/null || fail "\`rustup target add $wasm\` failed"
        micromamba create --quiet --yes --prefix "$second" --channel conda-forge \
            rust=$version rust-std-$wasm=$version
    fi
    export RUSTC=$second/bin/rustc
}

find_clang() {
    local clang
    for clang in clang clang-{22..16}; do
        "$clang" --print-targets 2>/dev/null | grep wasm32 >/dev/null && echo "$clang" && return
    done
    return 1
}

# tree-sitter and the parsers are C, and GCC cannot compile that to WebAssembly.
need_clang() {
    [[ ${CC_wasm32_unknown_unknown:-} ]] && return
    find_clang >/dev/null || apt_install clang-22 llvm-22 || apt_install clang llvm || true
    CC_wasm32_unknown_unknown=$(find_clang) || fail "install a clang that can target WebAssembly"
    AR_wasm32_unknown_unknown=$("$CC_wasm32_unknown_unknown" -print-prog-name=llvm-ar)
    export CC_wasm32_unknown_unknown AR_wasm32_unknown_unknown
}

find_chromium() {
    command -v google-chrome || command -v chromium || command -v chromium-browser
}

need_chromium() {
    [[ ${CHROMIUM:-} ]] && return
    find_chromium >/dev/null || apt_install chromium fonts-dejavu-core || true
    CHROMIUM=$(find_chromium) || fail "install Chromium, or set CHROMIUM to its path"
    export CHROMIUM
}
