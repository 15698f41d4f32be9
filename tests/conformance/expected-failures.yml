server:
  # A job of the jobs recipe cannot stop to ask the user.
  - tasks-mrtr-input
  - tasks-dispatch-and-envelope:tasks-result-type-complete-on-non-task-responses

  # The rest are of 2025-11-25, and need a session, which a stateless server does not keep.
  # The server sends a request in the middle of a call, and the client's answer comes in another
  # POST, perhaps to another instance. Revision 2026-07-28 does these without a session.
  - tools-call-sampling
  - tools-call-elicitation
  - elicitation-sep1034-defaults
  - elicitation-sep1330-enums
  # A subscription must be remembered, and needs a standing stream to deliver on.
  - resources-subscribe
  - resources-unsubscribe
  # This one runs no check without a session id, and warns, which the suite counts as a failure.
  - server-sse-multiple-streams
