export {
  /** @deprecated Kept for code from releases before 1.3.0. */
  branches,
  /** @deprecated Kept for code from releases before 1.3.0. */
  type JsonSchema,
  /** @deprecated Kept for code from releases before 1.3.0. */
  mapChildren,
} from "../../../schema/json-schema.ts";
