import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import autocannon from 'autocannon';
import { percentile } from './figures.ts';
import type { Visitor } from './site.ts';

const CONNECTIONS = 32;
const READ_EVERY = 32;

/** The `Accept-Encoding` of a browser over https, and over plain HTTP. */
export const ENCODINGS = { https: 'gzip, deflate, br, zstd', http: 'gzip, deflate', none: 'identity' };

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

function isFullFeed(body: string, encoding: string | undefined): boolean {
  const bytes = Buffer.from(body, 'latin1');
  const page = String(encoding === 'br' ? brotliDecompressSync(bytes) : encoding ? gunzipSync(bytes) : bytes);
  return page.includes('rel="next"') && page.trimEnd().endsWith('</html>');
}

/** Left to decode every page, autocannon would itself be the ceiling. It keeps only a sample, as bytes. */
function sampleBodies(client: autocannon.Client): void {
  const queue = (client as unknown as { pipelinedRequests: { addBody(data: Buffer | string): void } })
    .pipelinedRequests;
  const addBody = queue.addBody.bind(queue);
  let answers = 0;
  client.on('response', () => answers++);
  queue.addBody = (data) => answers % READ_EVERY === 0 && addBody(data.toString('latin1'));
}

/** Sends these requests over and over. It throws on any wrong status, and on a sampled page that is not a full feed. */
export async function drive(
  url: string,
  asks: Ask[],
  seconds: number,
  encoding = ENCODINGS.https,
): Promise<Load> {
  let [faults, pagesRead] = [0, 0];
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
      onResponse(status, body, _context, headers) {
        if (status !== (form ? 303 : 200)) faults++;
        if (form || !body) return;
        pagesRead++;
        if (!isFullFeed(body, headers?.['Content-Encoding']?.toString())) faults++;
      },
    }),
  );

  const latencies: number[] = [];
  let connection = 0;
  const { errors, duration } = await new Promise<autocannon.Result>((resolve, reject) => {
    // Each connection takes its own share of the members.
    const setupClient = (client: autocannon.Client): void => {
      const own = connection++;
      sampleBodies(client);
      client.setRequests(requests.filter((_, index) => index % CONNECTIONS === own));
    };
    autocannon({ url, connections: CONNECTIONS, duration: seconds, setupClient }, (error, result) =>
      error ? reject(error) : resolve(result),
    ).on('response', (_client, _status, _bytes, time) => latencies.push(time));
  });
  if (faults + errors > 0) throw new Error(`${faults} wrong answers and ${errors} errors from ${url}`);
  if (pagesRead === 0) throw new Error(`No page from ${url} was read`);
  return {
    rate: latencies.length / duration,
    p50: percentile(latencies, 0.5),
    p99: percentile(latencies, 0.99),
  };
}
