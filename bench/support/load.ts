import autocannon from 'autocannon';
import { percentile } from './figures.ts';
import type { Visitor } from './site.ts';

const CONNECTIONS = 32;

export interface Ask {
  path: string;
  cookie: string;
  /** A form's fields, which make it a POST. */
  form?: Record<string, string>;
}

export interface Load {
  rate: number;
  p50: number;
  p99: number;
}

export const feedsOf = (visitors: Visitor[]): Ask[] => visitors.map(({ cookie }) => ({ path: '/', cookie }));

const isFullFeed = (body: string): boolean =>
  body.includes('rel="next"') && body.trimEnd().endsWith('</html>');

/** Left to decode each page as UTF-8, autocannon would itself be the ceiling. The checks need only ASCII. */
function readBodiesAsBytes(client: autocannon.Client): void {
  const queue = (client as unknown as { pipelinedRequests: { addBody(data: Buffer | string): void } })
    .pipelinedRequests;
  const addBody = queue.addBody.bind(queue);
  queue.addBody = (data) => addBody(data.toString('latin1'));
}

/** Sends these requests over and over. It throws unless every page is a full feed and every form is accepted. */
export async function drive(url: string, asks: Ask[], seconds: number, encoding = 'identity'): Promise<Load> {
  let faults = 0;
  const requests = asks.map(
    ({ path, cookie, form }): autocannon.Request => ({
      path,
      method: form ? 'POST' : 'GET',
      headers: {
        cookie,
        'accept-encoding': encoding,
        ...(form && { 'content-type': 'application/x-www-form-urlencoded' }),
      },
      body: form && String(new URLSearchParams(form)),
      onResponse(status, body) {
        // A compressed page arrives as bytes, so only its status and size can be checked here.
        const isPage = status === 200 && (encoding === 'identity' ? isFullFeed(body) : body.length > 2000);
        if (form ? status !== 303 : !isPage) faults++;
      },
    }),
  );

  const latencies: number[] = [];
  let connection = 0;
  const { errors, duration } = await new Promise<autocannon.Result>((resolve, reject) => {
    // Each connection takes its own share of the members.
    const setupClient = (client: autocannon.Client): void => {
      const own = connection++;
      readBodiesAsBytes(client);
      client.setRequests(requests.filter((_, index) => index % CONNECTIONS === own));
    };
    autocannon({ url, connections: CONNECTIONS, duration: seconds, setupClient }, (error, result) =>
      error ? reject(error) : resolve(result),
    ).on('response', (_client, _status, _bytes, time) => latencies.push(time));
  });
  if (faults + errors > 0) throw new Error(`${faults} wrong answers and ${errors} errors from ${url}`);
  return {
    rate: latencies.length / duration,
    p50: percentile(latencies, 0.5),
    p99: percentile(latencies, 0.99),
  };
}
