# Builds the packages for a tag, and gathers them in a draft release. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  # Started by hand, it only builds and tries the packages.
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-24.04, also: source crates }
          - { system: ubuntu-24.04-arm }
          - { system: macos-15 }
          - { system: windows-2025 }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: '[[ $(cargo pkgid quadrel) == *[#@]"${GITHUB_REF_NAME#v}" ]] || exit 1'
      - run: scripts/dist wheel command ${{ matrix.also }}
      - run: scripts/check-dist wheel command ${{ matrix.also }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: dist

  draft:
    needs: build
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Take the newest part of the changelog
        run: awk '/^## / { parts++; next } parts == 1' CHANGELOG.md >notes.md
      - run: gh release create "$GITHUB_REF_NAME" --draft --notes-file notes.md dist/*
        env:
          GH_TOKEN: ${{ github.token }}
