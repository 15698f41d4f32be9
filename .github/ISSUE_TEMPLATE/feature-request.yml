name: Feature request
description: Suggest a feature, a recipe or an improvement to the docs.
labels: [enhancement]
body:
  - type: textarea
    id: problem
    attributes:
      label: What are you trying to do?
      description: Describe the problem, and any workaround that you use today.
    validations:
      required: true
  - type: textarea
    id: proposal
    attributes:
      label: What would you like to write or run?
      description: Show the code or command that you would like to work.
