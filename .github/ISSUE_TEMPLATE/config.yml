blank_issues_enabled: true
contact_links:
  - name: Report a vulnerability
    url: https://github.com/OWNER/next-mcp-starter/security/advisories/new
    about: Report security problems privately, and not in an issue.
  - name: Troubleshooting
    url: https://github.com/OWNER/next-mcp-starter/blob/main/docs/troubleshooting.md
    about: Look up an error message.
