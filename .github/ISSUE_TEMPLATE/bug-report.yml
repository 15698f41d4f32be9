name: Bug report
description: Something does not work as the docs describe.
labels: [bug]
body:
  - type: markdown
    attributes:
      value: Issues are public, so remove keys and tokens from everything that you paste.
  - type: textarea
    id: problem
    attributes:
      label: What happened, and what did you expect?
    validations:
      required: true
  - type: textarea
    id: reproduction
    attributes:
      label: How can we reproduce it?
      description: Give the commands and the smallest tool that shows the problem, or link to a repository.
    validations:
      required: true
  - type: dropdown
    id: kind
    attributes:
      label: How did you set up the server?
      options:
        - I created a project with the CLI
        - I added it to an existing app with --add
        - I cloned the template or used the Deploy button
    validations:
      required: true
  - type: textarea
    id: versions
    attributes:
      label: Versions
      description: Your release is in next-mcp-starter.json, or in a clone's package.json.
      value: |
        Release:
        Next.js:
        Node.js and package manager:
        Operating system or host:
        MCP client:
    validations:
      required: true
  - type: textarea
    id: output
    attributes:
      label: Output
      description: Paste the CLI's output or the server's log line. For a connection problem, add the output of `npm run smoke -- URL --verbose` (`mcp:smoke` in an existing app).
      render: text
