const PAGE = `<!doctype html><script>
addEventListener("message", ({ source, data }) => {
  if (source !== parent || typeof data?.html !== "string") return;
  document.open();
  document.write(data.html);
  document.close();
});
</script>`;

/**
 * Serves the frame in which the playground previews a view. The sandbox gives the frame an opaque
 * origin, so the view cannot read this site's data.
 */
export function viewFrame(): Response {
  const policy = "sandbox allow-scripts; frame-ancestors 'self'";
  const headers = { "content-type": "text/html; charset=utf-8", "content-security-policy": policy };
  return new Response(PAGE, { headers });
}
