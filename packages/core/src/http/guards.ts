import { authenticate } from "./auth.ts";
import { readBody } from "./body.ts";
import type { Guard } from "./context.ts";
import { checkMethod } from "./method.ts";
import { checkOrigin } from "./origin.ts";
import { limitBatch, limitRate } from "./rate-limit.ts";
import { checkScopes } from "./scopes.ts";

/**
 * The default guards, in the order in which they run. The first to return a response ends the
 * request.
 */
export const builtInGuards: Guard[] = [
  checkOrigin,
  checkMethod,
  authenticate,
  limitRate,
  readBody,
  limitBatch,
  checkScopes,
];
