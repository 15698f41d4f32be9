export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  followJob,
  /** @deprecated Kept for code from releases before 1.3.0. */
  type RunningJob as Running,
} from "../../jobs/follow.ts";
