export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  findTool,
  /** @deprecated Kept for code from releases before 1.3.0. */
  toolsFor,
} from "../../../call/find.ts";
