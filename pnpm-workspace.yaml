packages:
  - packages/*

# pnpm stops at a package's install script until it is told whether to run it.
allowBuilds:
  esbuild: true
  sharp: true
