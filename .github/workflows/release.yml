name: Release

# Tags the version in package.json and publishes both packages. CONTRIBUTING.md has the setup.
on: workflow_dispatch

permissions:
  contents: read

jobs:
  checks:
    if: vars.PUBLISH == 'true' && github.ref == 'refs/heads/main'
    uses: ./.github/workflows/checks.yml

  release:
    needs: checks
    runs-on: ubuntu-latest
    permissions:
      contents: write
      # For npm's provenance statement.
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: npm ci
      - name: Tag the version
        run: |
          version=$(node -p 'require("./package.json").version')
          for name in core cli; do
            test "$(node -p "require('./packages/$name/package.json').version")" = "$version"
          done
          grep -qxF "## $version" CHANGELOG.md
          git tag "v$version"
      # The runtime goes first, because the CLI's projects depend on it.
      - name: Publish
        run: |
          npm config set "$(npm config get registry | sed 's/^https://'):_authToken" "$NPM_TOKEN"
          npm publish -w packages/core --provenance --access public
          npm publish -w packages/cli --provenance --access public
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
      - run: git push origin --tags
