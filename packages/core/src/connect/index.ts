import { runCommand } from "./command";
import { connect } from "./connect/connect";
import { thisMachine } from "./connect/machine";
import { USAGE } from "./connect/options";
import { loadServer } from "./load-server";

await runCommand(USAGE, async (args) => {
  console.log(connect(args, await loadServer(), thisMachine()));
  return 0;
});
