name: Checks

on:
  pull_request:
  push:
    branches: [main]
  workflow_call:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      # The runner's image already has Chrome.
      - run: sudo apt-get update && sudo apt-get install -y redis-server
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      - if: github.repository == 'OWNER/next-mcp-starter'
        run: npm run hashes -- --check
      - run: npm run check:packages
      - run: npm test
      - run: npm run conformance

  compatibility:
    # A copy from the Deploy button lacks the history of releases that these tests need.
    if: github.repository == 'OWNER/next-mcp-starter'
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          cache: npm
      - run: sudo apt-get update && sudo apt-get install -y redis-server
      - run: npm install --global npm@11
      - run: npm ci
      - run: .ci/long
