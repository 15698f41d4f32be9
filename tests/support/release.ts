import { archived } from "@/scripts/init/old-projects.mjs";
import { readTemplate } from "@/scripts/init/template.mjs";

/** Every file of release 1.0.0, which is commit 288a806, by its path. */
export const firstRelease = () => Object.fromEntries(archived(readTemplate(), "1.0.0"));

/** The same for 1.1.0, which is e014795. */
export const secondRelease = () => Object.fromEntries(archived(readTemplate(), "1.1.0"));
