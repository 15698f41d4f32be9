import { expect, test } from "vitest";
import { mockServer } from "@/tests/support/processes";
import { explainingFetch } from "./diagnose.ts";

test("a redirect that adds a trailing slash names the setting that stops it", async () => {
  const origin = await mockServer((_request, response) =>
    response.writeHead(308, { location: "/api/mcp/" }).end(),
  );
  const request = explainingFetch({ headers: {} }, () => {})(`${origin}/api/mcp`, {
    method: "POST",
  });
  await expect(request).rejects.toThrow("skipTrailingSlashRedirect");
});
