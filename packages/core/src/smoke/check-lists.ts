import type { Options } from "./options.ts";
import type { Check } from "./repeat.ts";
import { compareLists, type Lists, saveLists } from "./saved-lists.ts";

/** Runs `--against` and then `--save`. `seen` holds the lists of each client that read them all. */
export async function* checkLists(
  seen: Lists[],
  lostViews: string[],
  options: Options,
): AsyncGenerator<Check> {
  const { against, save } = options;
  const fail = (name: string, detail: string): Check => ({ name, status: "fail", ms: 0, detail });
  let problems: string[] = [];
  if (against) {
    const current = seen.find(({ era }) => era === against.era);
    problems = current
      ? [...compareLists(against, current, await aliasesOf(options)), ...lostViews]
      : ["The server's lists could not be read."];
    for (const problem of problems) yield fail("against the saved lists", problem);
    if (problems.length === 0) yield { name: "against the saved lists", status: "pass", ms: 0 };
  }
  if (!save) return;
  const lists = seen.find(({ era }) => era === options.protocolVersions.at(-1));
  try {
    if (!lists) throw new Error("The server's lists could not be read.");
    if (problems.length > 0) throw new Error("They would break a client.");
    saveLists(save, lists);
    yield { name: "save the lists", status: "pass", ms: 0, detail: save };
  } catch (error) {
    yield fail("save the lists", `Nothing was saved. ${(error as Error).message}`);
  }
}

/**
 * Asks the server for its aliases, because they are unlisted and calling one could have side
 * effects.
 */
async function aliasesOf({ url, headers, timeoutMs }: Options): Promise<Record<string, string>> {
  const aliasesUrl = new URL(url);
  aliasesUrl.searchParams.set("aliases", "");
  const body = await fetch(aliasesUrl, {
    headers,
    redirect: "manual",
    signal: AbortSignal.timeout(timeoutMs),
  })
    .then((response) => response.json())
    .catch(() => undefined);
  return body?.aliases ?? {};
}
