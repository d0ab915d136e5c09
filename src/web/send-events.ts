import type { Response } from 'express';

/** A reader this far behind is cut off. It catches up when it connects again. */
const MOST_UNSENT_BYTES = 64 * 1024;

const HEADERS = {
  'Content-Type': 'text/event-stream; charset=utf-8',
  // These two keep compression and proxies from holding events back.
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
};

interface EventStream {
  send(event: object): void;
  close(): void;
}

/** Answers with server-sent events until either end closes. `open` starts them, and returns the way to stop. */
export async function sendEvents(
  res: Response,
  open: (stream: EventStream) => Promise<() => void>,
): Promise<void> {
  const stop = await open({
    send(event) {
      if (res.writableLength > MOST_UNSENT_BYTES) return void res.destroy();
      if (!res.headersSent) res.writeHead(200, HEADERS);
      res.write(`data: ${JSON.stringify(event)}\n\n`);
    },
    close: () => void (res.headersSent ? res : res.status(503)).end(),
  });
  if (res.closed) stop();
  else res.on('close', stop);
}
