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
  allow-renames:
    description: If true, a program whose globals have new names counts as the same.
    default: "false"

outputs:
  same:
    description: Whether the program is the same, true or false. Empty if there was no review.
    value: ${{ steps.review.outputs.same }}

runs:
  using: composite
  steps:
    - id: download
      name: Download polar
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/install.sh" download

    - id: restore
      if: steps.download.outputs.cache != ''
      uses: actions/cache/restore@5a3ec84eff668545956fd18022155c47e93e2684 # v4.2.3
      with:
        path: ${{ runner.temp }}/polar
        key: polar-${{ runner.os }}-${{ runner.arch }}-${{ steps.download.outputs.cache }}

    - id: build
      name: Build polar
      if: steps.download.outputs.cache != ''
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/install.sh" build

    # Saved now, since a job that fails would save nothing at its end.
    - if: steps.download.outputs.cache != '' && steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@5a3ec84eff668545956fd18022155c47e93e2684 # v4.2.3
      with:
        path: ${{ runner.temp }}/polar
        key: ${{ steps.restore.outputs.cache-primary-key }}

    # The runner keeps 10 annotations of each severity for a step, so types come first.
    - id: check
      name: Check types
      shell: bash
      env:
        POLAR_PATH: ${{ inputs.path }}
      run: bash "$GITHUB_ACTION_PATH/run.sh" check

    - name: Check layout
      if: ${{ !cancelled() && steps.check.outcome != 'skipped' }}
      shell: bash
      env:
        POLAR_PATH: ${{ inputs.path }}
      run: bash "$GITHUB_ACTION_PATH/run.sh" layout

    - id: review
      name: Review
      if: ${{ !cancelled() && steps.check.outcome != 'skipped' }}
      shell: bash
      env:
        POLAR_PATH: ${{ inputs.path }}
        POLAR_BASE: ${{ inputs.base }}
        POLAR_REQUIRE_SAME: ${{ inputs.require-same }}
        POLAR_ALLOW_RENAMES: ${{ inputs.allow-renames }}
        PULL_BASE: ${{ github.event.pull_request.base.sha }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
      run: bash "$GITHUB_ACTION_PATH/run.sh" review
