import { parseCommand, UsageError, usage } from "./arguments.ts";
import { add } from "./commands/add.ts";
import { create } from "./commands/create.ts";
import { here } from "./commands/here.ts";
import { update } from "./commands/update.ts";
import { recipeNames } from "./generate/recipes.ts";
import { promptForArguments } from "./prompts.ts";
import type { Template } from "./template.ts";

/** Runs the CLI in the current folder, and returns its exit code. */
export async function run(argv: string[], template: Template): Promise<number> {
  const recipes = recipeNames(template);
  try {
    const isInteractive = argv.length === 0 && process.stdin.isTTY && process.stdout.isTTY;
    const { name, folder, flags } = parseCommand(
      isInteractive ? await promptForArguments(recipes) : argv,
      recipes,
    );
    if (name === "update") return update(template, flags);
    if (name === "create") create(template, flags, folder);
    else if (name === "here") await here(template, flags);
    else if (name === "add") add(template, flags);
    else console.log(name === "help" ? usage(recipes) : template.version);
    return 0;
  } catch (error) {
    const { message } = error as Error;
    console.error(error instanceof UsageError ? `${message}\n\n${usage(recipes)}` : message);
    return error instanceof UsageError ? 2 : 1;
  }
}
