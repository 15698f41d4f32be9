export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  filterAllowed as allowed,
} from "../../../call/allow.ts";
