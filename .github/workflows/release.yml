name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  package:
    runs-on: ubuntu-latest
    # `rust/xtask/get-godot` needs Debian. The web needs a flag that newer compilers may not have.
    container: rust:1.96-bookworm
    steps:
      - uses: actions/checkout@v4
      - name: Install the compilers and emulators
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends python3-pip gcc-mingw-w64-x86-64 wine wine64 \
            qemu-user libc6-arm64-cross libc6-armhf-cross
          rustup component add rust-src
      - uses: actions/setup-java@v4
        continue-on-error: true
        with:
          distribution: temurin
          java-version: 17
      - uses: android-actions/setup-android@v3
        continue-on-error: true
        with:
          packages: ndk;28.1.13356709
      - uses: mymindstorm/setup-emsdk@v14
        continue-on-error: true
        with:
          version: 3.1.74
      # It lists the platforms that it left out. Android and the web may fail without stopping it.
      - run: ANDROID_NDK_HOME="$ANDROID_HOME/ndk/28.1.13356709" cargo xtask package --all
      - run: cargo xtask test platforms
      - run: cargo xtask test zip
      - run: cargo xtask test unthreaded
      # The zip travels as one file, because this action drops hidden files such as docs/.gdignore.
      - uses: actions/upload-artifact@v4
        with:
          name: undercroft
          path: dist/undercroft.zip

  pinned-levels:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update
      - run: cargo xtask test rust pinned

  publish:
    if: github.ref_type == 'tag'
    needs: [package, pinned-levels]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: undercroft
      - run: gh release create "$GITHUB_REF_NAME" undercroft.zip --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
