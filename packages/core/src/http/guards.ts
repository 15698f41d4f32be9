import { authenticate } from "./auth";
import { readBody } from "./body";
import type { Guard } from "./context";
import { checkMethod } from "./method";
import { checkOrigin } from "./origin";
import { limitBatch, limitRate } from "./rate-limit";
import { checkScopes } from "./scopes";

/** Every request passes these, in this order. The first to answer ends it. */
export const builtInGuards: Guard[] = [
  checkOrigin,
  checkMethod,
  authenticate,
  limitRate,
  readBody,
  limitBatch,
  checkScopes,
];
