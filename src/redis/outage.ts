const UNREACHABLE = /Stream isn't writeable|Command timed out|Connection is closed|max retries per request/i;
const UNWILLING =
  /^(LOADING|BUSY|OOM|READONLY|MISCONF|MASTERDOWN|CLUSTERDOWN|TRYAGAIN|NOREPLICAS)\b|-?OOM command/;

/** Whether Redis is away or cannot serve for now, as opposed to a fault of ours. */
export function isOutage(error: unknown): boolean {
  return error instanceof Error && (UNREACHABLE.test(error.message) || UNWILLING.test(error.message));
}
