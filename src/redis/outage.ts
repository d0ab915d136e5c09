const UNREACHABLE =
  /Stream isn't writeable|Command timed out|Connection is closed|aborted due to connection close|max retries per request|Cluster isn't ready|Cluster redirections|Cluster is ended|slots cache|None of startup nodes|sentinels are unreachable|same slots? allocation group|ECONNREFUSED|ECONNRESET|EPIPE/i;
const UNWILLING =
  /^(LOADING|BUSY|OOM|READONLY|MISCONF|MASTERDOWN|CLUSTERDOWN|TRYAGAIN|NOREPLICAS|MOVED|ASK|UNBLOCKED|EXECABORT)\b|OOM command|READONLY You/;

/** Something that the network depends on cannot serve for now. */
export class Outage extends Error {
  override name = 'Outage';
}

/** Whether Redis is away or cannot serve for now, as opposed to a fault of ours. */
export function isOutage(error: unknown): boolean {
  if (error instanceof Outage) return true;
  return error instanceof Error && (UNREACHABLE.test(error.message) || UNWILLING.test(error.message));
}
