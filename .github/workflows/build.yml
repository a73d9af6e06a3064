name: Build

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
  command:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, platform: linux-x86_64, file: subsumer }
          - { runner: macos-14, platform: macos-aarch64, file: subsumer }
          - { runner: windows-2022, platform: windows-x86_64, file: subsumer.exe }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - name: Build the command, and try it
        run: |
          cargo build --locked --release
          target/release/subsumer classify -i examples/heart.kb
      - name: Build the wheel, and try it
        run: |
          pip install maturin
          maturin build --locked --release --out wheels
          pip install wheels/*.whl
          python -c 'import subsumer; print(subsumer.Reasoner("examples/heart.kb").classify())'
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: target/release/${{ matrix.file }}
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.platform }}
          path: wheels

  # One jar has the commands of all the platforms.
  plug-in:
    needs: command
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - uses: actions/download-artifact@v4
        with:
          pattern: "{linux,macos,windows}-*"
          path: java/binaries
      - run: |
          install java/binaries/linux-x86_64/subsumer "$RUNNER_TEMP"
          java/package.sh "$RUNNER_TEMP/subsumer"
      - uses: actions/upload-artifact@v4
        with:
          name: plug-in
          path: java/target/subsumer.jar
