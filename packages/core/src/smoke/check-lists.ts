import type { Options } from "./options.ts";
import type { Check } from "./repeat.ts";
import { compareLists, type Lists, saveLists } from "./saved-lists.ts";

/** Does `--against` and then `--save`, with the lists of each client that got all of them. */
export async function* checkLists(
  seen: Lists[],
  lostViews: string[],
  options: Options,
): AsyncGenerator<Check> {
  const { against, save } = options;
  const fail = (name: string, detail: string): Check => ({ name, status: "fail", ms: 0, detail });
  let problems: string[] = [];
  if (against) {
    const now = seen.find(({ era }) => era === against.era);
    problems = now
      ? [...compareLists(against, now, await aliasesOf(options)), ...lostViews]
      : ["The server's lists could not be read."];
    for (const problem of problems) yield fail("against the saved lists", problem);
    if (problems.length === 0) yield { name: "against the saved lists", status: "pass", ms: 0 };
  }
  if (!save) return;
  const lists = seen.find(({ era }) => era === options.eras.at(-1));
  try {
    if (!lists) throw new Error("The server's lists could not be read.");
    if (problems.length > 0) throw new Error("They would break a client.");
    saveLists(save, lists);
    yield { name: "save the lists", status: "pass", ms: 0, detail: save };
  } catch (error) {
    yield fail("save the lists", `Nothing was saved. ${(error as Error).message}`);
  }
}

/** Old names are in no list, and calling one might change something, so the server is asked. */
async function aliasesOf({ url, headers, timeoutMs }: Options): Promise<Record<string, string>> {
  const asked = new URL(url);
  asked.searchParams.set("aliases", "");
  const answer = await fetch(asked, {
    headers,
    redirect: "manual",
    signal: AbortSignal.timeout(timeoutMs),
  })
    .then((response) => response.json())
    .catch(() => undefined);
  return answer?.aliases ?? {};
}
