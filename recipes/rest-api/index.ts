import { clip, defineTool, z } from "@next-mcp-starter/core";
import { api } from "./api";

const PAGE_SIZE = 20;

type Issue = {
  number: number;
  title: string;
  state: string;
  body: string | null;
  html_url: string;
};

type Found = { items: Issue[]; total_count: number; incomplete_results: boolean };

const summary = z.object({
  number: z.number(),
  title: z.string(),
  state: z.string(),
  body: z.string().describe("The first 500 characters."),
  url: z.string(),
});

/**
 * Keeps only the useful fields, because the API sends kilobytes per issue and they all cost tokens.
 */
function trim({ number, title, state, body, html_url: url }: Issue): z.infer<typeof summary> {
  return { number, title: clip(title, 300), state, body: clip(body ?? "", 500), url };
}

// The value becomes part of a URL path, so the pattern prevents path traversal.
const repository = z
  .string()
  .regex(/^[\w-]+\/\.?[\w-][\w.-]*$/)
  .describe("As owner/name.");

export const searchIssues = defineTool({
  name: "search_issues",
  title: "Search issues",
  description: "Search a GitHub repository's issues, 20 at a time.",
  inputSchema: {
    repository,
    query: z.string().max(200).describe("Words to look for."),
    page: z.int().min(1).max(50).default(1).describe("An earlier result's nextPage. Default 1."),
  },
  outputSchema: {
    issues: z.array(summary),
    total: z.number(),
    nextPage: z.number().optional(),
    note: z.string().optional(),
  },
  annotations: { readOnlyHint: true },
  examples: [{ repository: "vercel/next.js", query: "route handler" }],
  async handler({ repository, query, page }, { signal }) {
    const q = `repo:${repository} is:issue ${query}`;
    const found = await api<Found>("/search/issues", {
      query: { q, page: String(page), per_page: String(PAGE_SIZE) },
      signal,
    });
    const { items = [], total_count: total = 0, incomplete_results: isCutShort } = found ?? {};
    const note = isCutShort
      ? "The search timed out, so there may be more matches. Narrow it, or try again."
      : undefined;
    // The API returns only the first 1,000 matches.
    const nextPage = page * PAGE_SIZE < Math.min(total, 1000) ? page + 1 : undefined;
    return { issues: items.slice(0, PAGE_SIZE).map(trim), total, nextPage, note };
  },
});

export const updateIssue = defineTool({
  name: "update_issue",
  title: "Update an issue",
  description: "Change a GitHub issue's title, body or state. What is left out stays as it is.",
  inputSchema: {
    repository,
    number: z.int().min(1),
    title: z.string().min(1).optional(),
    body: z.string().optional().describe('"" clears it.'),
    state: z.enum(["open", "closed"]).optional(),
  },
  // The fields are optional because an API may confirm a change with an empty body.
  outputSchema: summary.partial().required({ number: true }),
  annotations: { idempotentHint: true },
  async handler({ repository, number, ...changes }, { signal }) {
    const path = `/repos/${repository}/issues/${number}`;
    const issue = await api<Issue>(path, { method: "PATCH", body: changes, signal });
    return issue ? trim(issue) : { number };
  },
});

export const restApiTools = [searchIssues, updateIssue];
