const UNREACHABLE =
  /Stream isn't writeable|Command timed out|Connection is closed|aborted due to connection close|max retries per request|Cluster isn't ready|Cluster redirections|Cluster is ended|slots cache|None of startup nodes|sentinels are unreachable|same slots? allocation group/i;
/** Mail and push servers fail in these words too. */
const SOCKET = /ECONNREFUSED|ECONNRESET|EPIPE/;
const UNWILLING =
  /^(LOADING|BUSY|OOM|READONLY|MISCONF|MASTERDOWN|CLUSTERDOWN|TRYAGAIN|NOREPLICAS|MOVED|ASK|UNBLOCKED|EXECABORT)\b|OOM command|READONLY You/;

/** Something that the network depends on cannot serve for now. */
export class Outage extends Error {
  override name = 'Outage';

  /** Whether trying again is of no use until someone mends the cause. */
  get isPermanent(): boolean {
    return false;
  }
}

export function isRedisOutage(error: unknown): boolean {
  return error instanceof Error && (UNREACHABLE.test(error.message) || UNWILLING.test(error.message));
}

/** Whether Redis or another service is away or cannot serve for now, as opposed to a fault of ours. */
export function isOutage(error: unknown): boolean {
  return (
    error instanceof Outage || isRedisOutage(error) || (error instanceof Error && SOCKET.test(error.message))
  );
}
