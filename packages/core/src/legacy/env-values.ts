/**
 * Whether a value is a time zone. `Intl` alone would read BST as Dhaka.
 * @deprecated Kept for copies of 1.0.0's `get_server_time`.
 */
export function isZone(value: string): boolean {
  if (/^(Z|UTC|GMT|(UTC|GMT)?[+-](0?\d|1[0-4])(:[0-5]\d)?)$/i.test(value)) return true;
  try {
    new Intl.DateTimeFormat("en", { timeZone: value });
    return value.includes("/");
  } catch {
    return false;
  }
}
