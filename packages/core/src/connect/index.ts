import { fileURLToPath } from "node:url";
import { type ImportServer, loadServer } from "../commands/load-server.ts";
import { runCommand } from "../commands/run-command.ts";
import { connect } from "./connect.ts";
import { thisMachine } from "./machine.ts";
import { USAGE } from "./options.ts";

/**
 * Runs `npm run connect`, which adds the server to a client's config file, and then exits. It reads
 * this process's arguments. `importServer` imports the project's `server/index.ts`, and `root` is
 * the project's folder.
 */
export function runConnect(importServer: ImportServer, root: URL): Promise<void> {
  return runCommand(USAGE, async (args) => {
    console.log(connect(args, await loadServer(importServer), thisMachine(fileURLToPath(root))));
    return 0;
  });
}
