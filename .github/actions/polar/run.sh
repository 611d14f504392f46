#!/usr/bin/env bash
# Checks types and layout, and writes the review to the job's summary.
#   run.sh [check] [layout] [review]   does those, or all three. One that fails stops no other.
#
# The runner obeys commands that it finds in the log, so no file name or other text from the
# repository is printed, except by polar inside its annotations.
set -uo pipefail

path=${POLAR_PATH:-.}
[[ $path == /* ]] || path=./$path
status=0

fail() {
    echo "::error title=polar::$1" >&2
    status=1
}

# Prints the commit to review from.
find_base() {
    local base=${POLAR_BASE:-} parents
    if [[ -z $base ]]; then
        # A pull request is checked out merged into its base. Even a shallow clone names the parents.
        parents=$(git cat-file commit HEAD | sed -n '/^$/q; s/^parent //p')
        if [[ $parents == *$'\n'"$PULL_HEAD" ]]; then
            base=${parents%%$'\n'*}
            git cat-file -e "$base" || git fetch --quiet --no-tags --depth=1 origin "$base" || return
            echo "$base"
            return
        fi
        # If the pull request is not what is checked out, a review would wrongly find no change.
        git merge-base --is-ancestor "$PULL_HEAD" HEAD || return
        base=$PULL_BASE
    elif ! git rev-parse --verify --quiet --end-of-options "$base^{commit}" >/dev/null; then
        # A checkout has no local branch but its own.
        base=refs/remotes/origin/$base
    fi
    git merge-base --end-of-options "$base" HEAD
}

# A shallow clone of a submodule has only recent commits. Gets those that the commit $1 names.
fetch_submodules() {
    local entry commit
    git ls-tree -r -z --full-tree "$1" | while IFS= read -r -d '' entry; do
        [[ $entry == 160000* ]] || continue
        commit=${entry%%$'\t'*}
        commit=${commit##* }
        (
            cd "./$(git rev-parse --show-cdup)${entry#*$'\t'}" && [[ -e .git ]] || exit
            git cat-file -e "$commit" || git fetch --quiet --no-tags --depth=1 origin "$commit"
            fetch_submodules "$commit"
        ) </dev/null
    done
}

review() {
    local base require_same=${POLAR_REQUIRE_SAME:-false}
    [[ $require_same == true || $require_same == false ]] || fail "require-same must be true or false."
    local flags=(--format markdown --message-format github)
    case ${POLAR_ALLOW_RENAMES:-false} in
    true) flags+=(--allow-renames) ;;
    false) ;;
    *) fail "allow-renames must be true or false." ;;
    esac
    if [[ -z ${POLAR_BASE:-}${PULL_HEAD:-} ]]; then
        echo "This is no pull request and has no base, so there is nothing to review."
        return
    fi
    if ! base=$(find_base 2>/dev/null); then
        fail "Found no base to review from. Check out the pull request with fetch-depth: 0."
        return
    fi
    # The review itself says so if a commit is still missing.
    fetch_submodules "$base" >/dev/null 2>&1
    polar review "${flags[@]}" "$base" "$path" >>"$GITHUB_STEP_SUMMARY"
    case $? in
    0) echo same=true >>"$GITHUB_OUTPUT" ;;
    1)
        echo same=false >>"$GITHUB_OUTPUT"
        if [[ $require_same == true ]]; then
            fail "This changes the program. The summary of the job says how."
        fi
        ;;
    *) status=1 ;;
    esac
}

(($#)) || set -- check layout review
for job; do
    case $job in
    check) polar check --message-format github "$path" || status=1 ;;
    layout) polar-fmt --check --message-format github "$path" >/dev/null || status=1 ;;
    review) review ;;
    *) fail "usage: run.sh [check] [layout] [review]" ;;
    esac
done
exit "$status"
