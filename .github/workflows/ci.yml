name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      ELAB_CORPUS: ${{ github.workspace }}/../corpus
    steps:
      - uses: actions/checkout@v4
      - name: Install Rust
        run: rustup toolchain install stable --profile minimal --component clippy,rustfmt
      - uses: Swatinem/rust-cache@v2
      - name: Fetch Lean 2's libraries and Spectral
        run: |
          git clone --filter=blob:none https://github.com/leanprover/lean2 "$ELAB_CORPUS/lean2"
          git -C "$ELAB_CORPUS/lean2" checkout 8072fdf9a0
          git clone --filter=blob:none https://github.com/cmu-phil/Spectral "$ELAB_CORPUS/Spectral"
          git -C "$ELAB_CORPUS/Spectral" checkout 3b078f5f1d
      - run: .ci/run
