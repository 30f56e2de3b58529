name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Linux on offer, so that the library asks for an old glibc.
        os: [ubuntu-22.04, ubuntu-22.04-arm, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update && rustup default stable
      - name: Test the core, whose pinned levels must be the same on every platform
        run: cargo xtask test rust
      - run: cargo xtask package
      - run: unzip -q dist/undercroft.zip -d unpacked
      - name: Add Intel code to the macOS libraries
        if: runner.os == 'macOS'
        run: |
          rustup target add x86_64-apple-darwin
          add_intel() {
            library=unpacked/addons/undercroft/bin/undercroft.$1.macos.dylib
            shift
            cargo build --release -p undercroft-godot --target x86_64-apple-darwin "$@"
            lipo -create "$library" target/x86_64-apple-darwin/release/libundercroft_godot.dylib -output both.dylib
            codesign --force --sign - both.dylib
            mv both.dylib "$library"
          }
          add_intel editor
          add_intel game --no-default-features
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: unpacked

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: builds
      - name: Put every platform's libraries into one addon
        run: |
          cp -r builds/ubuntu-22.04/addons .
          cp builds/*/addons/undercroft/bin/* addons/undercroft/bin/
          grep -o 'bin/[^"]*' addons/undercroft/undercroft.gdextension | (cd addons/undercroft && xargs ls -l)
          zip -r undercroft.zip addons
      - uses: actions/upload-artifact@v4
        with:
          name: undercroft
          path: undercroft.zip
      - if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" undercroft.zip --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
