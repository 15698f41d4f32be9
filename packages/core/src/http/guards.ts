import { authenticate } from "./auth.ts";
import { readBody } from "./body.ts";
import type { Guard } from "./context.ts";
import { checkMethod } from "./method.ts";
import { checkOrigin } from "./origin.ts";
import { limitBatch, limitRate } from "./rate-limit.ts";
import { checkScopes } from "./scopes.ts";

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
