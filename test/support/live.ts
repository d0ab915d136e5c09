import { expect, onTestFinished } from 'vitest';

/** A member's event stream, once it is ready. */
export async function listen(site, client, posts = []) {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const response = await fetch(`${site.url}/live?posts=${posts}`, {
    headers: { Cookie: client.cookie },
    signal: controller.signal,
  });
  const stream = {
    events: [],
    isOpen: true,
    of: (kind) => stream.events.filter((event) => event.kind === kind),
    hears: (event) =>
      expect.poll(() => stream.events, { interval: 5 }).toContainEqual(expect.objectContaining(event)),
  };
  (async () => {
    let unread = '';
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
      const messages = (unread + chunk).split('\n\n');
      unread = messages.pop();
      stream.events.push(...messages.map((message) => JSON.parse(message.slice('data: '.length))));
    }
  })()
    .catch(() => {})
    .finally(() => Object.assign(stream, { isOpen: false }));
  await stream.hears({ kind: 'ready' });
  return stream;
}
