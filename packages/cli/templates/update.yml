name: Updates

# Fails when a newer release of next-mcp-starter is available. Its log has the release notes.
on:
  schedule:
    - cron: "23 6 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: |
          npx -y -p TEMPLATE next-mcp-starter --update --check
