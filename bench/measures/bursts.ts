import { randomBytes } from 'node:crypto';
import sharp from 'sharp';
import { SEED_PASSWORD } from '../../src/commands/seed/members.ts';
import { inTurns, median, ms, type Row, times } from '../support/figures.ts';
import { drive, ENCODINGS, feedsOf } from '../support/load.ts';
import { type Site, send, type Visitor } from '../support/site.ts';

const SECONDS = 3;

/** 12 megapixels, with enough detail to be a few megabytes. */
function photo(): Promise<Buffer> {
  const raw = { width: 1000, height: 750, channels: 3 } as const;
  return sharp(randomBytes(1000 * 750 * 3), { raw })
    .blur(1)
    .resize(4000)
    .jpeg({ quality: 90 })
    .toBuffer();
}

export async function bursts(site: Site): Promise<Row[]> {
  const picture = new Blob([new Uint8Array(await photo())]);
  const emails = await Promise.all(
    site.visitors.map(async ({ id }) => (await site.fakebook.accounts.own(id))?.email ?? ''),
  );
  const logIn = (_: Visitor, index: number) =>
    send(site, { ..._, cookie: '' }, '/login', { email: emails[index] ?? '', password: SEED_PASSWORD });
  function upload(visitor: Visitor): Promise<void> {
    const form = new FormData();
    form.set('photos', picture, 'photo.jpg');
    return send(site, visitor, '/posts', form);
  }
  const p99During = (count: number, act: typeof logIn) => async () =>
    (
      await Promise.all([
        drive(site.url, feedsOf(site.visitors), SECONDS, ENCODINGS.none),
        ...site.visitors.slice(0, count).map(act),
      ])
    )[0].p99;

  const [quiet = 0, ...busy] = (
    await inTurns(3, [p99During(0, logIn), p99During(30, logIn), p99During(3, upload)])
  ).map(median);
  return ['30 logins', 'three 12 MP uploads'].map((what, index) => {
    const p99 = busy[index] ?? 0;
    return {
      work: `Feed p99 during ${what} at once`,
      measured: `${ms(p99)} against ${ms(quiet)}, ${times(p99 / quiet)}`,
      target: '3×',
      isMet: p99 / quiet <= 3,
    };
  });
}
