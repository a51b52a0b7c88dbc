# Builds the addon for every platform and renders a page with each. A tag such as v0.1.0 also publishes.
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
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with: { node-version: 22 }
      - run: CHROMIUM_PATH="$(command -v google-chrome)" .ci/run
      - uses: actions/upload-artifact@v5
        with: { name: dist, path: dist, if-no-files-found: error }

  addon:
    needs: check
    strategy:
      fail-fast: false
      matrix:
        # Linux builds run in an image, whose C library is then the oldest that the binary needs.
        include:
          - { platform: linux-x64-gnu, runner: ubuntu-24.04, image: bullseye, library: libwebui_node.so }
          - { platform: linux-x64-musl, runner: ubuntu-24.04, image: alpine, library: libwebui_node.so }
          - { platform: linux-arm64-gnu, runner: ubuntu-24.04-arm, image: bullseye, library: libwebui_node.so }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm, image: alpine, library: libwebui_node.so }
          - { platform: darwin-x64, runner: macos-15-intel, library: libwebui_node.dylib }
          - { platform: darwin-arm64, runner: macos-15, library: libwebui_node.dylib }
          - { platform: win32-x64-msvc, runner: windows-2025, library: webui_node.dll }
    runs-on: ${{ matrix.runner }}
    env:
      IMAGE: ${{ matrix.image }}
      BUILD: cargo build --locked --release --package webui-node
      RENDER: node dist/cli/bin.js render examples/servers/views
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with: { node-version: 22 }
      - uses: actions/download-artifact@v5
        with: { name: dist, path: dist }
      - name: Build
        run: |
          if [ -z "$IMAGE" ]; then
            $BUILD
          else
            docker run --rm -v "$PWD:/src" -w /src "rust:1.88-$IMAGE" \
              sh -ec "if command -v apk; then apk add musl-dev; fi; $BUILD"
          fi
          cp "target/release/${{ matrix.library }}" "webui.${{ matrix.platform }}.node"
      - name: Render a page
        run: |
          if [ -z "$IMAGE" ]; then $RENDER; else docker run --rm -v "$PWD:/src" -w /src "node:22-$IMAGE" $RENDER; fi
      - uses: actions/upload-artifact@v5
        with:
          name: addon-${{ matrix.platform }}
          path: webui.${{ matrix.platform }}.node
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: addon
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with: { node-version: 22, registry-url: "https://registry.npmjs.org" }
      - uses: actions/download-artifact@v5
        with: { name: dist, path: dist }
      - uses: actions/download-artifact@v5
        with: { pattern: "addon-*", path: binaries, merge-multiple: true }
      - run: npm ci
      - run: node --import=tsx scripts/release.ts binaries "$GITHUB_REF_NAME"
      - name: Publish the platforms, and then the package that depends on them
        env:
          NODE_AUTH_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          for folder in ./npm/*/ ./; do npm publish "$folder" --access public; done
