export {
  /** @deprecated Kept for copies of 1.0.0's `get_server_time`. */
  isZone,
} from "../../env-values.ts";
