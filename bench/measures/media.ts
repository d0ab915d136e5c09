import { execFile } from 'node:child_process';
import { copyFile, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { convertArguments } from '../../src/platform/media/arguments.ts';
import { Ffmpeg, type Tools } from '../../src/platform/media/ffmpeg.ts';
import { megabytes, ms, type Row, timed, times, whole } from '../support/figures.ts';
import { drive, feedsOf } from '../support/load.ts';
import { residentBytes } from '../support/processes.ts';
import { read, type Site, settled, type Visitor } from '../support/site.ts';
import { sendByTus, sendInForm } from '../support/uploads.ts';

/** Less than 1 shrinks every file, to try the benchmark itself. */
const SCALE = Number(process.env.MEDIA_SCALE ?? 1);
const UPLOAD_BYTES = Math.round(2 ** 31 * SCALE);
const [FIT_SECONDS, UNFIT_SECONDS] = [Math.ceil(60 * SCALE), Math.ceil(15 * SCALE)];

const runFfmpeg = ({ ffmpeg }: Tools, args: string[]) =>
  promisify(execFile)(ffmpeg.command, ['-nostdin', '-y', '-v', 'error', ...args], { env: ffmpeg.env });

/** 1080p at 16 Mbit/s, as a phone films. One second is encoded, and repeated. */
async function film(tools: Tools, path: string, seconds: number, codec: string): Promise<string> {
  const picture = '-f lavfi -i testsrc2=1920x1080:30:1 -pix_fmt yuv420p -preset ultrafast -b:v 16M';
  await runFfmpeg(tools, [...`${picture} -c:v ${codec}`.split(' '), `${path}.mp4`]);
  const sound = `-f lavfi -i sine=440 -t ${seconds} -c:v copy -c:a aac`;
  await runFfmpeg(tools, ['-stream_loop', '-1', '-i', `${path}.mp4`, ...sound.split(' '), path]);
  return path;
}

async function converted({ fakebook }: Site): Promise<void> {
  await settled(fakebook);
  while ((await fakebook.photos.conversions.backlog()) > 0) await sleep(50);
}

/** Posts a video, and returns the time from its last byte until it plays. */
async function untilPlayable(site: Site, visitor: Visitor, path: string): Promise<number> {
  const { postId, sentAt } = await sendInForm(site, visitor, path);
  await converted(site);
  const [source] = /\/media\/[^"]+\/video\.mp4/.exec(await read(site, visitor, `/posts/${postId}`)) ?? [];
  const answer = await fetch(site.url + source, { headers: { cookie: visitor.cookie, range: 'bytes=0-99' } });
  await answer.arrayBuffer();
  if (answer.status !== 206) throw new Error(`The video of post ${postId} does not play`);
  return performance.now() - sentAt;
}

async function memoryRow(site: Site, how: string, upload: () => Promise<unknown>): Promise<Row> {
  const before = residentBytes(site.pid);
  let peak = before;
  const sampler = setInterval(() => (peak = Math.max(peak, residentBytes(site.pid))), 100);
  await upload()
    .then(() => converted(site))
    .finally(() => clearInterval(sampler));
  return {
    work: `Memory added by an upload of ${megabytes(UPLOAD_BYTES)}, ${how}`,
    measured: megabytes(peak - before),
    target: '100 MB',
    isMet: peak - before < 100e6,
  };
}

async function conversionRow(site: Site, visitor: Visitor, tools: Tools, path: string): Promise<Row> {
  const probe = await site.fakebook.system.attachments.media.probe(path);
  const alone = () => timed(() => runFfmpeg(tools, convertArguments(path, probe, `${path}.out`, tools)));
  const [ours, bare] = [await untilPlayable(site, visitor, path), await alone()];
  return {
    work: `Converting ${UNFIT_SECONDS} s of 1080p HEVC, from last byte to playing, against ffmpeg alone`,
    measured: `${whole(ours)} ms against ${whole(bare)} ms, ${times(ours / bare)}`,
    target: '1.2×',
    isMet: ours / bare <= 1.2,
  };
}

async function feedRow(site: Site, visitor: Visitor, path: string): Promise<Row> {
  const { photos, posts } = site.fakebook;
  const p99Of = async (seconds: number) => (await drive(site.url, feedsOf(site.visitors), seconds)).p99;
  for (const one of site.visitors) await read(site, one, '/');
  await p99Of(2);
  const quiet = await p99Of(5);
  const { postId } = await sendInForm(site, visitor, path);
  await sleep(2000);
  const busy = await p99Of(5);
  const wasConverting = (await photos.conversions.backlog()) > 0;
  await posts.delete(visitor.id, postId);
  return {
    work: 'Feed p99 during a conversion, against quiet',
    measured: wasConverting
      ? `${ms(busy)} against ${ms(quiet)}, ${times(busy / quiet)}`
      : 'the conversion ended first',
    target: '2×',
    isMet: wasConverting ? busy / quiet <= 2 : undefined,
  };
}

export async function media(site: Site, folder: string): Promise<Row[]> {
  const [visitor] = site.visitors;
  if (!visitor) return [];
  const tools = await new Ffmpeg().tools();
  const fit = await film(tools, join(folder, 'fit.mov'), FIT_SECONDS, 'libx264');
  const unfit = await film(tools, join(folder, 'unfit.mov'), UNFIT_SECONDS, 'libx265');
  const long = await film(tools, join(folder, 'long.mov'), FIT_SECONDS, 'libx265');
  // Only a video may be this large. What follows its index is not read.
  const large = join(folder, 'large.mov');
  await copyFile(fit, large);
  await truncate(large, UPLOAD_BYTES);

  const waited = await untilPlayable(site, visitor, fit);
  return [
    {
      work: `A fit clip of ${FIT_SECONDS} s (${megabytes((await stat(fit)).size)}), from last byte to playing`,
      measured: `${whole(waited)} ms`,
      target: '5 s',
      isMet: waited <= 5000,
    },
    await memoryRow(site, 'in a plain form', () => sendInForm(site, visitor, large)),
    await memoryRow(site, 'by tus', () => sendByTus(site, visitor, large)),
    await conversionRow(site, visitor, tools, unfit),
    await feedRow(site, visitor, long),
  ];
}
