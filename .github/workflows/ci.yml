name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # Debian has Chromium as an ordinary package, which .ci/run installs.
    container: rust:1.95-trixie
    steps:
      - uses: actions/checkout@v7
      - run: rustup component add clippy rustfmt
      - run: bash .ci/run

  other-systems:
    strategy:
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - run: rustup update stable
      - run: cargo test --locked
