const PER_TURN = 16;

const waiting: ((nothing: undefined) => void)[] = [];
let arrived = 0;

/**
 * Limits how many requests start in each turn of the event loop. The rest wait, and none is
 * rejected. Node accepts one new connection per turn, so long turns would make new callers of a
 * busy server time out.
 */
export function waitForAdmission(): Promise<undefined> | undefined {
  if (arrived === 0) setImmediate(nextTurn);
  return ++arrived <= PER_TURN ? undefined : new Promise((resolve) => waiting.push(resolve));
}

function nextTurn(): void {
  const next = waiting.splice(0, PER_TURN);
  arrived = next.length;
  if (arrived > 0) setImmediate(nextTurn);
  for (const start of next) start(undefined);
}
