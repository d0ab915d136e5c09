import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { MemberId } from '../../src/fakebook/model/ids.ts';
import { ms, percentile, type Row, timed } from '../support/figures.ts';
import { type Site, send, type Visitor } from '../support/site.ts';

const STREAMS = 10_000;
const MESSAGES = 300;

function hears(socket: Socket, words: string): Promise<void> {
  return new Promise((resolve, reject) => {
    function listen(chunk: Buffer): void {
      if (!chunk.includes(words)) return;
      socket.off('data', listen).off('error', reject);
      resolve();
    }
    socket.on('data', listen).on('error', reject);
  });
}

export async function streams(site: Site): Promise<Row[]> {
  const members = await Promise.all(
    [...site.friendCounts.keys()].slice(0, STREAMS).map((id: MemberId) => site.logIn(id)),
  );
  const memberOf = (index: number) => members[index % members.length] as Visitor;
  const before = (await site.memory()).app;
  const sockets: Socket[] = [];
  while (sockets.length < STREAMS) {
    const opening = Array.from({ length: 100 }, () => {
      const socket = connect(Number(new URL(site.url).port), '127.0.0.1');
      socket.write(
        `GET /live HTTP/1.1\r\nHost: here\r\nCookie: ${memberOf(sockets.push(socket) - 1).cookie}\r\n\r\n`,
      );
      return hears(socket, '"ready"');
    });
    await Promise.all(opening);
  }
  await sleep(2000);
  const each = ((await site.memory()).app - before) / STREAMS / 1000;

  const delays: number[] = [];
  for (const [index, socket] of sockets.slice(0, MESSAGES).entries()) {
    const sent = () =>
      send(site, memberOf(index + 1), `/users/${memberOf(index).id}/messages`, { text: `Hello ${index}` });
    delays.push(await timed(() => Promise.all([hears(socket, `Hello ${index}`), sent()])));
  }
  for (const socket of sockets) socket.destroy();
  const p99 = percentile(delays, 0.99);
  return [
    {
      work: '10,000 live streams: memory',
      measured: `${each.toFixed(1)} kB each`,
      target: '30 kB',
      isMet: each <= 30,
    },
    {
      work: 'The same: from sending a message to its arrival, p99',
      measured: ms(p99),
      target: '50 ms',
      isMet: p99 <= 50,
    },
  ];
}
