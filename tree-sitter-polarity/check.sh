#!/bin/sh
# Fails if the committed parsers or queries are stale, or a grammar test fails. With --update,
# regenerates them first. Needs Rust and a C compiler, and no Node.
set -eu
cd "$(dirname "$0")"

case "$*" in
    "" | --update) ;;
    *) echo "usage: $0 [--update]" >&2; exit 2 ;;
esac

# A private copy leaves any other version that is installed alone.
tools="${XDG_CACHE_HOME:-$HOME/.cache}/tree-sitter-cli-0.27.1"
if ! tree-sitter --version 2>/dev/null | grep -q '^tree-sitter 0\.27\.'; then
    PATH="$tools/bin:$PATH"
    [ -x "$tools/bin/tree-sitter" ] ||
        cargo install tree-sitter-cli --version 0.27.1 --locked --debug --root "$tools"
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for dialect in current paper; do
    (cd $dialect && tree-sitter generate --js-runtime native --output "$scratch/$dialect")
    if [ "$*" = --update ]; then
        cp -R "$scratch/$dialect/." $dialect/src
    fi
    if ! diff -rq $dialect/src "$scratch/$dialect" >&2; then
        echo "error: $dialect/src is stale; run $0 --update" >&2
        exit 1
    fi
done

./editor-queries.sh "$scratch/editors"
if [ "$*" = --update ]; then
    cp -R "$scratch/editors" .
fi
if ! diff -rq editors "$scratch/editors" >&2; then
    echo "error: editors/ is stale; run $0 --update" >&2
    exit 1
fi

# The CLI's own cache goes by name and date, so it could hold the parsers of another checkout.
TREE_SITTER_LIBDIR="$scratch/lib" tree-sitter test
