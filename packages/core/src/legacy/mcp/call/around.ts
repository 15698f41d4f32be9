export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  callServerTool as callListed,
} from "../../../call/around-call.ts";
