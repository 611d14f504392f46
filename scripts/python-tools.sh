# shellcheck shell=bash disable=SC2034
# Sourced by the scripts that build a wheel, which set `project` to the checkout.

MATURIN=maturin==1.16.0
ZIG=ziglang==0.15.2

# Installs packages into an environment of their own, and puts that on the path.
need_python_tools() {
    local tools=${CARGO_TARGET_DIR:-${project:?}/target}/wheel-tools python=python3
    python3 --version >/dev/null 2>&1 || python=python
    [[ -d $tools ]] || "$python" -m venv "$tools"
    tools=$(cd "$tools" && pwd)
    # Windows has the programs in Scripts.
    PATH=$tools/bin:$tools/Scripts:$PATH
    python -m pip install --quiet --disable-pip-version-check "$@"
}
