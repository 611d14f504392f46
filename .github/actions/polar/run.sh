#!/usr/bin/env bash
# Checks layout and types, and writes the review to the job's summary. All three always run.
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
    fi
    git merge-base --end-of-options "$base" HEAD
}

review() {
    local base
    if ! base=$(find_base 2>/dev/null); then
        fail "Found no base to review from. Check out the pull request with fetch-depth: 0."
        return
    fi
    polar review --format markdown --message-format github "$base" "$path" >>"$GITHUB_STEP_SUMMARY"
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

require_same=${POLAR_REQUIRE_SAME:-false}
[[ $require_same == true || $require_same == false ]] || fail "require-same must be true or false."

polar-fmt --check --message-format github "$path" >/dev/null || status=1
polar check --message-format github "$path" || status=1
if [[ -n ${POLAR_BASE:-}${PULL_HEAD:-} ]]; then
    review
else
    echo "This is no pull request and has no base, so there is nothing to review."
fi
exit "$status"
