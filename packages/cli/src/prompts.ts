import { cancel, group, intro, multiselect, outro, select, text } from "@clack/prompts";
import { isEmptyFolder } from "./commands/create.ts";

const HINTS: Record<string, string> = {
  bridge: "serve the tools of a local stdio server",
  jobs: "tools that run for minutes",
  notes: "memory for each caller",
  "rest-api": "tools that call an HTTP API",
  skills: "serve a folder of skills",
};
const DEFAULT_FOLDER = "my-mcp-server";

/** Asks what to create, and returns the equivalent command-line arguments. */
export async function promptForArguments(recipes: string[]): Promise<string[]> {
  intro("Create an MCP server");
  const { folder, blank, added } = await group(
    {
      folder: () =>
        text({
          message: "What is the project's name?",
          placeholder: DEFAULT_FOLDER,
          defaultValue: DEFAULT_FOLDER,
          validate: (name) =>
            isEmptyFolder(name || DEFAULT_FOLDER) ? undefined : "That folder is not empty.",
        }),
      blank: () =>
        select({
          message: "Which tools should it start with?",
          options: [
            { value: true, label: "Blank", hint: "echo and get_server_time" },
            { value: false, label: "Examples", hint: "nine time tools, a view and the HTTP API" },
          ],
        }),
      added: () =>
        multiselect({
          message: "Add any recipes?",
          options: recipes.map((value) => ({ value, hint: HINTS[value] })),
          required: false,
        }),
    },
    {
      onCancel() {
        cancel("Nothing was created.");
        process.exit(1);
      },
    },
  );
  outro("Creating the project");
  // With ./ before it, a name such as "update" is still a folder.
  return [
    /^[\w-]+$/.test(folder) ? `./${folder}` : folder,
    ...(blank ? ["--blank"] : []),
    `--with=${added.join()}`,
  ];
}
