import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { MediaConverter } from '../../../src/platform/media/converter.ts';
import { ffmpeg, ffprobe, LATITUDE } from '../../support/clips.ts';

export const converter = new MediaConverter();

export function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'fakebook-media-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function saved(bytes: Buffer | string, name = 'upload'): string {
  const path = join(newFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

/** Packs a clip's streams again, with these options. */
export async function repacked(bytes: Buffer, options: string, name = 'clip.mov'): Promise<Buffer> {
  const path = join(newFolder(), name);
  await ffmpeg('-i', saved(bytes), '-c', 'copy', ...options.split(' '), path);
  return readFileSync(path);
}

/** Writes the first track's matrix as a phone does: a, b, c and d, each 1, 0 or -1. */
export function withMatrix(bytes: Buffer, matrix: number[]): Buffer {
  const start = bytes.indexOf('tkhd') + 44;
  for (const [index, offset] of [0, 4, 12, 16].entries())
    bytes.writeInt32BE((matrix[index] ?? 0) * 0x10000, start + offset);
  return bytes;
}

/** Converts an upload, and checks what must hold for every playable copy. */
export async function converted(bytes: Buffer) {
  const path = saved(bytes);
  const out = `${path}.out`;
  const probe = await converter.probe(path);
  await converter.convert(path, probe, out);

  const { streams, format } = await ffprobe(out);
  const [video, audio] = ['video', 'audio'].map((type) =>
    streams.find(({ codec_type }) => codec_type === type),
  );
  expect(streams).toEqual([video, audio].filter(Boolean));
  if (video) expect(video).toMatchObject({ codec_name: 'h264', pix_fmt: 'yuv420p' });
  if (audio) expect(audio).toMatchObject({ codec_name: 'aac', profile: 'LC' });
  const text = readFileSync(out, 'latin1');
  expect(text.indexOf('moov')).toBeLessThan(text.indexOf('mdat'));
  expect(text).not.toContain(LATITUDE);
  expect(Object.keys(format.tags ?? {})).toEqual(['major_brand', 'minor_version', 'compatible_brands']);
  return { path, out, probe, video, audio, text, seconds: Number(format.duration) };
}

export async function posterOf({ path, probe }: Awaited<ReturnType<typeof converted>>): Promise<string> {
  await converter.poster(path, probe, `${path}.png`);
  return `${path}.png`;
}

/** The colour in the middle of each quarter of the first frame as it is shown, in reading order. */
export async function quartersOf(path: string): Promise<number[][]> {
  const filter =
    'scale=flags=accurate_rnd+full_chroma_int,format=rgb24,scale=2:2:flags=neighbor+full_chroma_inp+full_chroma_int';
  const pixels = await ffmpeg('-i', path, '-frames:v', '1', '-vf', filter, '-f', 'rawvideo', '-');
  return [0, 3, 6, 9].map((start) => [...pixels.subarray(start, start + 3)]);
}

export async function redCornerOf(path: string): Promise<string | undefined> {
  const index = (await quartersOf(path)).findIndex(([red = 0, green = 0]) => red > green + 80);
  return ['top left', 'top right', 'bottom left', 'bottom right'][index];
}

/** In hertz, from how often the wave crosses zero in a quarter of a second. */
export async function pitchOf(path: string): Promise<number> {
  const sound = await ffmpeg('-i', path, ...'-ss 0.4 -t 0.25 -ac 1 -ar 8000 -f s8 -'.split(' '));
  const signs = new Int8Array(sound).filter((sample) => Math.abs(sample) > 2).map(Math.sign);
  return 2 * signs.filter((sign, index) => sign !== signs[index - 1]).length;
}

export const near = (value: number, within: number) =>
  expect.toSatisfy((found: number) => Math.abs(found - value) <= within, `within ${within} of ${value}`);
