#!/usr/bin/env bash
# Builds polar from the repository that this action is in, so the two always have one version.
#   install.sh key       names the build, for the cache
#   install.sh install   builds it unless the cache had it, and puts it on the path
set -euo pipefail
cd "$(dirname "$0")/../../.."

case ${1-} in
key)
    sources=$(find Cargo.toml Cargo.lock src tree-sitter-polarity -type f | LC_ALL=C sort)
    # A program built on one image of the runner may not start on another.
    key=$(tr '\n' '\0' <<<"$sources" | xargs -0 cat | git hash-object --stdin)
    echo "key=${ImageOS-}-$key" >>"$GITHUB_OUTPUT"
    ;;
install)
    root=$RUNNER_TEMP/polar
    if ! "$root/bin/polar" --version 2>/dev/null; then
        cargo install --locked --force --path . --root "$root" --target-dir "$root-build"
    fi
    echo "$root/bin" >>"$GITHUB_PATH"
    ;;
*)
    echo "usage: install.sh key|install" >&2
    exit 2
    ;;
esac
