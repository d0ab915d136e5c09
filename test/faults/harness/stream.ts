import { setTimeout as sleep } from 'node:timers/promises';

/** A live stream that connects again whenever it ends, as a page's does. */
export function keepListening(url: string, cookie: string, signal: AbortSignal) {
  const stream = { connections: 0, isReady: false, feedEvents: 0 };

  async function listen() {
    const response = await fetch(`${url}/live`, { headers: { Cookie: cookie }, signal, redirect: 'manual' });
    if (!response.ok || !response.body) return response.body?.cancel();
    let unread = '';
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
      const messages = (unread + chunk).split('\n\n');
      unread = messages.pop() ?? '';
      for (const message of messages) {
        const { kind } = JSON.parse(message.slice('data: '.length));
        if (kind === 'ready') Object.assign(stream, { isReady: true, connections: stream.connections + 1 });
        if (kind === 'feed') stream.feedEvents++;
      }
    }
  }

  (async () => {
    while (!signal.aborted) {
      await listen().catch(() => {});
      stream.isReady = false;
      await sleep(300);
    }
  })();
  return stream;
}
