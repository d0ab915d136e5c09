import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { clip, ffmpeg, hevcClip } from '../../support/clips.ts';
import { converter, newFolder, saved } from './workbench.ts';

vi.setConfig({ testTimeout: 120_000 });

const playlistOf = (address: string) =>
  `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${address}\n#EXT-X-ENDLIST\n`;
const soundIn = (path: string, ...options: string[]) =>
  ffmpeg(...options, '-i', path, '-vn', '-f', 's8', '-');

/** Each step refuses it, even when told that it is a good video. */
async function expectRefused(path: string) {
  const probe = await converter.probe(saved(await clip()));
  const fault = { name: 'UnusableMedia' };
  await expect(converter.probe(path)).rejects.toMatchObject({ fault: 'notMedia' });
  await expect(converter.poster(path, probe, `${path}.png`)).rejects.toMatchObject(fault);
  await expect(converter.convert(path, probe, `${path}.out`)).rejects.toMatchObject(fault);
  expect(existsSync(`${path}.out`)).toBe(false);
}

test.each([
  ['upload.m3u8', playlistOf('private.ts')],
  ['upload', 'ffconcat version 1.0\nfile private.ts\n'],
])('%s cannot name the file beside it', async (name, text) => {
  const path = saved(text, name);
  writeFileSync(join(dirname(path), 'private.ts'), await clip({ extension: 'ts' }));
  expect((await soundIn(path)).length, 'ffmpeg left to itself reads it').toBeGreaterThan(0);
  await expectRefused(path);
});

test('a playlist cannot name a URL, and nor can a path', async () => {
  const bytes = await clip({ extension: 'ts' });
  const answer = vi.fn((_request, response) => response.end(bytes));
  const server = createServer(answer).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/private.ts`;
  const path = saved(playlistOf(url), 'upload.m3u8');

  await expectRefused(path);
  await expect(converter.probe(url)).rejects.toThrow('No such file');
  expect(answer).not.toHaveBeenCalled();
  await soundIn(path, '-protocol_whitelist', 'file,http,tcp');
  expect(answer).toHaveBeenCalled();
});

/** Makes a QuickTime file's only track say that its data is in a file of this name, in the same folder. */
function referringTo(name: string, movie: Buffer): Buffer {
  const target = `/${name}`;
  const alias = Buffer.alloc(12 + 150 + 4 + target.length + 4);
  alias.writeUInt32BE(alias.length);
  alias.write('alis', 4);
  // Levels up from the movie and down to the target, then the record that holds the path.
  alias.writeUInt32BE(0x0001_0001, 12 + 130);
  alias.writeUInt32BE(0x0002_0000 + target.length, 12 + 150);
  alias.write(target, 12 + 154);
  alias.writeInt16BE(-1, alias.length - 4);
  for (const box of ['moov', 'trak', 'mdia', 'minf', 'dinf', 'dref']) {
    const at = movie.lastIndexOf(box) - 4;
    movie.writeUInt32BE(movie.readUInt32BE(at) + alias.length - 12, at);
  }
  const entry = movie.lastIndexOf('dref') + 12;
  movie.fill(0, movie.indexOf('mdat') + 4, movie.lastIndexOf('moov') - 4);
  return Buffer.concat([movie.subarray(0, entry), alias, movie.subarray(entry + 12)]);
}

test("a QuickTime file's reference to another file is not followed", async () => {
  const movie = await clip({ extension: 'mov', video: false, audio: '-c:a pcm_s16le' });
  const path = join(dirname(saved(movie, 'other.mov')), 'upload');
  writeFileSync(path, referringTo('other.mov', movie));
  expect((await soundIn(path, '-enable_drefs', '1')).some(Boolean), 'the reference is sound').toBe(true);

  const converting = converter.probe(path).then((probe) => converter.convert(path, probe, `${path}.out`));
  await expect(converting).rejects.toMatchObject({ fault: 'damaged' });
});

test.each([
  ['tooLong', () => clip({ seconds: 7300, rate: 0.01, audio: false })],
  ['tooLong', () => clip({ extension: 'mkv', seconds: 7400, rate: 0.02, audio: false, more: '-live 1' })],
  [
    'tooManyPixels',
    () =>
      clip({
        extension: 'avi',
        video: '-c:v mjpeg -vf scale=8192:5000:flags=neighbor -pix_fmt yuvj420p',
        rate: 1,
        audio: false,
      }),
  ],
  ['damaged', async () => (await clip()).subarray(0, 2000)],
])('an upload is refused as %s (%#)', async (fault, make) => {
  await expect(converter.probe(saved(await make()))).rejects.toMatchObject({ fault });
});

test('a video that is longer than it says is refused', async () => {
  const path = saved(await clip({ seconds: 9000, rate: 0.01, audio: false }));
  const probe = await converter.probe(saved(await clip({ audio: false })));
  await expect(converter.convert(path, probe, `${path}.out`)).rejects.toMatchObject({ fault: 'tooLong' });
});

test('progress is told, a stopped conversion leaves nothing, and trouble with the disk is not blamed on the file', async () => {
  const path = saved(await hevcClip());
  const probe = await converter.probe(path);
  const shares: number[] = [];
  await converter.convert(path, probe, `${path}.out`, { onProgress: (share) => shares.push(share) });
  expect(shares.at(-1)).toBeGreaterThan(0.9);
  expect(existsSync(`${path}.out`)).toBe(true);

  const stopping = new AbortController();
  const options = { signal: stopping.signal, onProgress: () => stopping.abort(new Error('Stopped')) };
  await expect(converter.convert(path, probe, `${path}.out`, options)).rejects.toThrow('Stopped');
  expect(existsSync(`${path}.out`)).toBe(false);

  await expect(converter.convert(path, probe, join(newFolder(), 'gone', 'out'))).rejects.toThrow(
    'could not use the disk',
  );
});
