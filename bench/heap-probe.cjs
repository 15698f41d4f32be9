// Preloaded into the server: on SIGUSR2 it collects garbage and writes down the heap's size.
process.on("SIGUSR2", async () => {
  // Finalizers run between collections, and free more.
  for (let pass = 0; pass < 4; pass++) {
    global.gc();
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  require("node:fs").writeFileSync("heap", String(process.memoryUsage().heapUsed));
});
