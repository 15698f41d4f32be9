const PER_TURN = 16;

const waiting: ((nothing: undefined) => void)[] = [];
let arrived = 0;

/**
 * Refuses nobody, but starts only so many requests in each turn of the event loop. Node accepts one
 * new connection a turn, so long turns would leave a busy server's new callers to time out.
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
