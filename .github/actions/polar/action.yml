name: polar
description: Check the layout and the types of Polarity files, and say what a pull request does to the program.

inputs:
  path:
    description: The file or folder to look at.
    default: .
  base:
    description: The revision from whose merge base to review. On a pull request, its base by default.
    default: ""
  require-same:
    description: If true, fail when the program has changed.
    default: "false"

outputs:
  same:
    description: Whether the program is the same, true or false. Empty if there was no review.
    value: ${{ steps.run.outputs.same }}

runs:
  using: composite
  steps:
    - id: build
      name: Name this build of polar
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/install.sh" key

    - uses: actions/cache@5a3ec84eff668545956fd18022155c47e93e2684 # v4.2.3
      with:
        path: ${{ runner.temp }}/polar
        key: polar-${{ runner.os }}-${{ runner.arch }}-${{ steps.build.outputs.key }}

    - name: Install polar
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/install.sh" install

    - id: run
      name: Check and review
      shell: bash
      env:
        POLAR_PATH: ${{ inputs.path }}
        POLAR_BASE: ${{ inputs.base }}
        POLAR_REQUIRE_SAME: ${{ inputs.require-same }}
        PULL_BASE: ${{ github.event.pull_request.base.sha }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
      run: bash "$GITHUB_ACTION_PATH/run.sh"
