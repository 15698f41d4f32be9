import { expect, test, vi } from "vitest";
import { defineResource } from "../index.ts";

const match = (template, uri) =>
  defineResource({ uri: template, name: "t", handler: () => "" }).template.match(uri);

// Those with x, y, var, path and hello are the examples of RFC 6570, section 1.2.
test.each([
  ["a://{x,y}", "a://1024,768", { x: "1024", y: "768" }],
  ["a://{x,y}", "a://1024", { x: "1024" }],
  [
    "a://{x,hello,y}",
    "a://1024,Hello%20World%21,768",
    { x: "1024", hello: "Hello World!", y: "768" },
  ],
  ["a://{+path,x}/here", "a:///foo/bar,1024/here", { path: "/foo/bar", x: "1024" }],
  ["a://X{#var}", "a://X#value", { var: "value" }],
  ["a://X{#var}", "a://X", {}],
  ["a://X{.x,y}", "a://X.1024.768", { x: "1024", y: "768" }],
  ["a://X{/var,x}/here", "a://X/value/1024/here", { var: "value", x: "1024" }],
  ["a://X?fixed=yes{&x}", "a://X?fixed=yes&x=1024", { x: "1024" }],
  ["a://f/{+x}{?y}", "a://f/R&D/plan.md", { x: "R&D/plan.md" }],
  ["a://f/{+x}{?y}", "a://f/R&D/plan.md?y=1", { x: "R&D/plan.md", y: "1" }],
  ["a://f/{x}-{y}.txt", "a://f/a-b-c.txt", { x: "a-b", y: "c" }],
  ["a://f/é {x}", "a://f/%C3%A9%201", { x: "1" }],
  ["repo://{owner}/contents{/path*}", "repo://me/contents/a/b.md", { owner: "me", path: "a/b.md" }],
  ["repo://{owner}/contents{/path*}", "repo://me/contents", { owner: "me" }],
  ["a://f{/x}", "a://f", {}],
  ["a://{name}{.x}", "a://plan", { name: "plan" }],
  ["a://{name}{.x}", "a://plan.b.md", { name: "plan.b", x: "md" }],
  ["a://{name}{.x}{#f}", "a://plan.md", { name: "plan", x: "md" }],
  ["a://{name}{.x}{#f}", "a://plan#a.b", { name: "plan", f: "a.b" }],
  ["a://{id}{#f}", "a://1#top", { id: "1", f: "top" }],
  ["a://{var:3}", "a://val", { var: "val" }],
  ["a://f{;x,y}", "a://f;x=1024;y=768", { x: "1024", y: "768" }],
  ["a://f{?tag*}", "a://f?tag=red&tag=green", { tag: "red,green" }],
  ["a://f/{x}", "a://f/a/b", null],
  ["a://f/{x}", "a://f/", null],
])("%s reads %s", (template, uri, variables) => {
  expect(match(template, uri)).toEqual(variables);
});

test("a URI that does not match is refused in steps that grow with its length", () => {
  const steps = (dashes) => {
    const looks = vi.spyOn(String.prototype, "startsWith");
    const found = match("a://{x}-{y}-{z}.txt", `a://${"-".repeat(dashes)}`);
    const count = looks.mock.calls.length;
    looks.mockRestore();
    expect([found, count > dashes]).toEqual([null, true]);
    return count;
  };
  expect(steps(2000)).toBeLessThanOrEqual(11 * steps(200));
});
