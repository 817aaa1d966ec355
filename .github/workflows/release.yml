# A tag such as v0.1.0 makes a draft release with a binary, a wheel and a .vsix for each platform.
name: Release

on:
  push:
    tags: ["v*"]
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
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu, platform: linux-x64 }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu, platform: linux-arm64 }
          - { runner: macos-15-intel, target: x86_64-apple-darwin, platform: darwin-x64 }
          - { runner: macos-15, target: aarch64-apple-darwin, platform: darwin-arm64 }
          - { runner: windows-2022, target: x86_64-pc-windows-msvc, platform: win32-x64, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    env:
      BINARY: installed/bin/lasker${{ matrix.suffix }}
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"

      # One build serves all three. On Linux it is made in a manylinux image, so it runs on old systems too.
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --profile dist --out wheels
      - name: Take the binary from the wheel, and try it
        run: |
          mkdir -p installed/bin release
          cp wheels/*.whl release
          python -m zipfile -e wheels/*.whl unpacked
          cp unpacked/*.data/scripts/* installed/bin
          chmod +x "$BINARY"
          "$BINARY" decompose --certify editors/fixtures/module.sing
      - name: Pack the binary and the extension
        run: |
          cp LICENSE installed/bin
          tar -czf "release/lasker-$PLATFORM.tar.gz" -C installed/bin .
          (cd editors/vscode && npm ci --ignore-scripts)
          node editors/vscode/package.mjs --binary "$BINARY" --target "$PLATFORM" --out "release/lasker-$PLATFORM.vsix"
      - name: Pack the Jupyter package
        if: matrix.platform == 'linux-x64'
        run: python -m pip wheel --no-deps --wheel-dir release ./editors/jupyter
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: release

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: release
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" release/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
