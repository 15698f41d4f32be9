import { keptReleases, readTemplate, versionOf } from "@/scripts/init/template.mjs";

/** Every file of release 1.0.0, which is commit 288a806, by its path. */
export function firstRelease() {
  const releases = keptReleases(readTemplate());
  return Object.fromEntries(releases.find((release) => versionOf(release) === "1.0.0"));
}
