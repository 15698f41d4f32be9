import { mendAndCheck } from "../schema/mend";
import type { Issue, Schema } from "../schema/read";
import { clip } from "../text";
import { Failure } from "./errors";

/** The arguments as the handler takes them, or an error from which a model can put them right. */
export async function readArguments<T>(sent: unknown, schema: Schema): Promise<T> {
  const checked = await mendAndCheck(sent, schema);
  if (!checked.issues) return checked.value as T;
  const { path = [], hint } = checked.issues[0] ?? {};
  throw new Failure("invalid_arguments", `Invalid arguments: ${describeIssues(checked.issues)}`, {
    hint,
    path: clip(path.join(".")) || undefined,
  });
}

export function describeIssues(issues: Issue[]): string {
  const problems = issues.slice(0, 5).map(({ path, message, hint }) => {
    const problem = clip(message, 500)
      .replace(/^Invalid input: /, "")
      .replace(/undefined$/, "nothing");
    return path.length > 0 && !hint ? `${clip(path.join("."))}: ${problem}` : problem;
  });
  return problems.join("; ");
}
