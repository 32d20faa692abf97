name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    # The image has rustup, Python and Chrome. xtask installs the rest.
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v4
        with:
          # The public interface is compared with that of the last release's commit.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - name: Install Rust
        # A fixed release, so that a new lint of clippy fails no unrelated change.
        run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - name: Run every check
        run: cargo xtask test
      - name: Build the site to publish
        run: cargo xtask build
      - name: Check that the crate builds from its package
        run: cargo package --package fieldday --locked
      - uses: actions/upload-artifact@v4
        with:
          name: site
          path: dist
          if-no-files-found: error
