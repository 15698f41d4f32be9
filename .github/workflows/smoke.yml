name: Smoke test

# This event always runs the default branch's workflow and script, never a pull request's.
on:
  repository_dispatch:
    types: [vercel.deployment.success]

permissions:
  contents: read
  statuses: write

jobs:
  smoke:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - if: github.event.client_payload.environment == 'production'
        run: npm run smoke -- "$URL" --or-sign-in
        env:
          URL: ${{ github.event.client_payload.url }}
          MCP_TOKEN: ${{ secrets.MCP_TOKEN }}
          VERCEL_AUTOMATION_BYPASS_SECRET: ${{ secrets.VERCEL_AUTOMATION_BYPASS_SECRET }}
      # A preview runs a pull request's code, which sees the token that it is sent.
      - if: github.event.client_payload.environment != 'production'
        run: npm run smoke -- "$URL" --or-sign-in
        env:
          URL: ${{ github.event.client_payload.url }}
          MCP_TOKEN: ${{ secrets.MCP_PREVIEW_TOKEN }}
          VERCEL_AUTOMATION_BYPASS_SECRET: ${{ secrets.VERCEL_AUTOMATION_BYPASS_SECRET }}
      # This run belongs to the default branch, so this step reports its result on the deployed commit.
      - if: always()
        run: gh api "repos/$GITHUB_REPOSITORY/statuses/$SHA" -f state="$STATE" -f context="Smoke test" -f target_url="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/actions/runs/$GITHUB_RUN_ID"
        env:
          GH_TOKEN: ${{ github.token }}
          SHA: ${{ github.event.client_payload.git.sha }}
          STATE: ${{ job.status == 'success' && 'success' || 'failure' }}
