const PAGE = `<!doctype html><script>
addEventListener("message", ({ source, data }) => {
  if (source !== parent || typeof data?.html !== "string") return;
  document.open();
  document.write(data.html);
  document.close();
});
</script>`;

/** The playground's frame for a view. The sandbox gives it no origin, so it can read nothing of ours. */
export function viewFrame(): Response {
  const policy = "sandbox allow-scripts; frame-ancestors 'self'";
  const headers = { "content-type": "text/html; charset=utf-8", "content-security-policy": policy };
  return new Response(PAGE, { headers });
}
