# Pushing a tag like v1.2.3 drafts a release with the programs for each system.
name: Release

on:
  push:
    tags: ["v[0-9]*"]

permissions: {}

defaults:
  run:
    shell: bash

jobs:
  draft:
    runs-on: ubuntu-latest
    permissions:
      contents: write # to create the release
    steps:
      - uses: actions/checkout@11bd71901bbe5b1630ceea73d27597364c9af683 # v4.2.2
        with:
          persist-credentials: false
      - name: Require the tag to be the package's version
        run: grep -qxF "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}

  programs:
    needs: draft
    strategy:
      fail-fast: false
      matrix:
        include:
          # An older image, so that the programs also start with an older C library.
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    permissions:
      contents: write # to attach the archive
    env:
      TARGET: ${{ matrix.target }}
      NAME: polar-${{ github.ref_name }}-${{ matrix.target }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@11bd71901bbe5b1630ceea73d27597364c9af683 # v4.2.2
        with:
          persist-credentials: false
      - run: rustup update stable --no-self-update && rustup default stable
      - run: cargo install --locked --path . --target "$TARGET" --root "$NAME" --no-track
      - run: scripts/try-programs "$NAME/bin"
      - name: Attach the archive
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          cp -R LICENSE README.md docs "$NAME"
          if [[ $RUNNER_OS == Windows ]]; then
            archive=$NAME.zip && 7z a "$archive" "$NAME"
          else
            archive=$NAME.tar.gz && tar -czf "$archive" "$NAME"
          fi
          gh release upload "$GITHUB_REF_NAME" "$archive" --clobber
