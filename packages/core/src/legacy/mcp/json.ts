export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  parseOrKeep,
} from "../../json.ts";
