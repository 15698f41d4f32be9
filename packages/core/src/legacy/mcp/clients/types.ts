export type {
  /** @deprecated Kept for code from releases before 1.3.0. */
  Client,
  /** @deprecated Kept for code from releases before 1.3.0. */
  Target,
} from "../../../clients/types.ts";
