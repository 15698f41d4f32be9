import { expect, test } from "vitest";
import { followJob } from "./follow.ts";

const jobId = `19b-${crypto.randomUUID()}`;
const text = (text) => [{ type: "text", text }];
const working = {
  content: text("A hook's banner"),
  structuredContent: { jobId, status: "working" },
};
const done = { content: text("Done"), structuredContent: { jobId, status: "completed" } };

test("a job's state is read from structuredContent, whatever the text says", async () => {
  expect(await followJob(working, async () => done)).toEqual({ content: text("Done") });
});

test("a poll that could not be sent is tried again", async () => {
  const first = { content: text(`Job ${jobId} is working.\nCall get_job with this jobId.`) };
  let polls = 0;
  const call = async () => (++polls === 1 ? Promise.reject(new Error("offline")) : done);
  expect(await followJob(first, call)).toEqual({ content: text("Done") });
});

test("another API's job is plain data", async () => {
  const result = { content: text("{}"), structuredContent: { jobId: "7", status: "working" } };
  expect(await followJob(result, () => expect.fail())).toBe(result);
});
