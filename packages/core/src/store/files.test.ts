import { expect, test } from "vitest";
import { tempFolder } from "@/tests/support/processes";
import { fileStore } from "./files.ts";

test("an ID that looks like a path cannot read, change or delete another caller's record", async () => {
  const folder = tempFolder();
  const [ada, bob] = ["ada", "bob"].map((owner) => fileStore(`${folder}/${owner}`));
  await ada.write("a1", "Ada's");
  await bob.write("b1", "Bob's");

  expect(await bob.read("../ada/a1")).toBeNull();
  await bob.write("../ada/a1", "changed");
  expect(await ada.read("a1")).toBe("Ada's");
  await bob.remove("../ada/a1");
  expect(await ada.read("a1")).toBe("Ada's");
});
