#!/usr/bin/env bash
# Installs the polar of the repository that this action is in, so the two always have one version.
#   install.sh sources    prints a name for the sources, which a release also carries
#   install.sh download   installs a release that was made from them, or else names a cache
#   install.sh build      builds them, unless the cache had the programs
set -euo pipefail
cd "$(dirname "$0")/../../.."

sources() {
    find Cargo.toml Cargo.lock src tree-sitter-polarity -type f | LC_ALL=C sort |
        tr '\n' '\0' | xargs -0 cat | git hash-object --stdin
}

target() {
    local machine
    case ${RUNNER_ARCH-} in
    X64) machine=x86_64 ;;
    ARM64) machine=aarch64 ;;
    *) return 1 ;;
    esac
    case ${RUNNER_OS-} in
    Linux) echo "$machine-unknown-linux-gnu" ;;
    macOS) echo "$machine-apple-darwin" ;;
    Windows) echo "$machine-pc-windows-msvc" ;;
    *) return 1 ;;
    esac
}

checksum() {
    if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1
}

fetch() {
    curl --fail --silent --location --retry 3 --connect-timeout 20 "$1"
}

# Fails if there is no such release, and ends the job if there is a damaged one.
download() {
    local tag release name ending=tar.gz archive expected
    # The runner puts an action into _actions/OWNER/REPOSITORY/REF. The variables that should name
    # the repository are unreliable in a composite action.
    [[ $PWD =~ /_actions/([^/]+/[^/]+)/ ]] || return
    tag=v$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml | head -n 1)
    release=$GITHUB_SERVER_URL/${BASH_REMATCH[1]}/releases/download/$tag
    name=polar-$tag-$(target) || return
    [[ $RUNNER_OS != Windows ]] || ending=zip
    archive=$root-download/$name.$ending

    # Commits after a release still have its version, but other sources.
    [[ $(fetch "$release/sources.txt") == "$(sources)" ]] || return
    expected=$(fetch "$release/$name.$ending.sha256") || return
    mkdir -p "$root-download" && fetch "$release/$name.$ending" >"$archive" || return
    if [[ $(checksum <"$archive") != "${expected%% *}" ]]; then
        echo "::error title=polar::$name.$ending does not match its checksum." >&2
        exit 1
    fi
    (cd "$root-download" && case $ending in
        zip) unzip -qo "$name.zip" ;;
        *) tar -xzf "$name.tar.gz" ;;
        esac) || return
    "$root-download/$name/bin/polar" --version || return
    echo "$root-download/$name/bin" >>"$GITHUB_PATH"
}

root=${RUNNER_TEMP-}/polar
case ${1-} in
sources) sources ;;
download)
    # A program built on one image of the runner may not start on another.
    download || echo "cache=${ImageOS-}-$(sources)" >>"$GITHUB_OUTPUT"
    ;;
build)
    if ! "$root/bin/polar" --version 2>/dev/null; then
        cargo install --locked --force --path . --root "$root" --target-dir "$root-build"
    fi
    echo "$root/bin" >>"$GITHUB_PATH"
    ;;
*)
    echo "usage: install.sh sources|download|build" >&2
    exit 2
    ;;
esac
