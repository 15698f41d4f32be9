import { expect, test } from "vitest";
import { KEY } from "@/tests/support/app";
import { mcpRemote, tempFolder } from "@/tests/support/processes";
import { build, recipesFiles } from "@/tests/support/production";
import { openRecipes, tasksClient } from "@/tests/support/recipes";

test("the tasks client, the 2025 client and mcp-remote each get the result of a job that takes 90 s", async () => {
  await build("recipes", recipesFiles());
  const { url, call } = await openRecipes("2025", { JOBS_FOLDER: tempFolder() });
  const [tasks, remote] = [
    await tasksClient(url),
    await mcpRemote(url.href, ["--header", `x-api-key:${KEY}`]),
  ];

  async function withTasks() {
    const { task } = await tasks.callTool({ name: "count", arguments: { seconds: 90 } });
    return (await tasks.waitFor(task.taskId)).result.content[0].text;
  }
  async function withGetJob(call) {
    const { jobId } = (await call("count", { seconds: 90 })).structuredContent;
    for (let turn = 0; turn < 6; turn++) {
      const { content, structuredContent } = await call("get_job", { jobId });
      if (structuredContent.status !== "working") return content[0].text;
      expect(structuredContent.progress.done).toBeGreaterThan(15 * turn);
    }
  }
  const results = [
    withTasks(),
    withGetJob(call),
    withGetJob((name, args) => remote.callTool({ name, arguments: args })),
  ];
  expect(await Promise.all(results)).toEqual(Array(3).fill("Counted to 90."));
});
