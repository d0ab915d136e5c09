import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test, vi } from 'vitest';
import { sniffMedia } from '../../../src/platform/media/sniff.ts';
import { clip, ffmpeg, voiceNote } from '../../support/clips.ts';
import { converted, near, pitchOf, saved } from './workbench.ts';

vi.setConfig({ testTimeout: 120_000 });

test.each([
  ['opus', 'libopus', 'audio/ogg'],
  ['mp3', 'libmp3lame', 'audio/mpeg'],
  ['m4a', 'aac', 'audio/mp4'],
  ['aac', 'aac', 'audio/aac'],
  ['wav', 'pcm_s24le -ar 96000', 'audio/wav'],
  ['flac', 'flac', 'audio/flac'],
])('a .%s file becomes an M4A with the same sound', async (extension, codec, type) => {
  const bytes = await clip({ extension, video: false, audio: `-c:a ${codec}` });
  expect(sniffMedia(bytes)).toEqual({ kind: 'audio', type });
  const { out, probe, text } = await converted(bytes);
  expect(probe).toMatchObject({ kind: 'audio', seconds: near(1, 0.1) });
  expect(text).toContain('ftypM4A ');
  expect(await pitchOf(out)).toEqual(near(440, 12));
});

test("a browser's voice note, which states no length, is measured", async () => {
  const bytes = await voiceNote({ seconds: 3 });
  expect(sniffMedia(bytes)).toEqual({ kind: 'audio', type: 'audio/webm' });
  const { probe, seconds } = await converted(bytes);
  expect([probe.seconds, seconds]).toEqual([near(3, 0.1), near(3, 0.1)]);
});

test("an old phone's AMR plays", async () => {
  // Few builds of ffmpeg write AMR. A frame is a mode and 31 bytes, and lasts 20 ms.
  const bytes = Buffer.from(`#!AMR\n${`<${'U'.repeat(31)}`.repeat(100)}`);
  expect(sniffMedia(bytes)).toEqual({ kind: 'audio', type: 'audio/amr' });
  const { probe, seconds } = await converted(bytes);
  expect([probe.seconds, seconds]).toEqual([near(2, 0.1), near(2, 0.1)]);
});

test('cover art does not make a song a video', async () => {
  const cover = sharp({ create: { width: 64, height: 64, channels: 3, background: 'red' } });
  const song = saved(await clip({ extension: 'm4a', video: false }));
  const art = saved(await cover.jpeg().toBuffer(), 'cover.jpg');
  await ffmpeg(
    '-i',
    song,
    '-i',
    art,
    ...'-map 0 -map 1 -c copy -disposition:v attached_pic'.split(' '),
    `${song}.mp4`,
  );
  const { probe, video } = await converted(readFileSync(`${song}.mp4`));
  expect([probe.kind, video]).toEqual(['audio', undefined]);
});

test.each([
  ['nothing', ''],
  ['a PDF', '%PDF-1.7\n'],
  ['a HEIC photo', '\0\0\0\x18ftypheic\0\0\0\0mif1heic'],
  ['an AVIF photo', '\0\0\0\x1cftypavif\0\0\0\0avifmif1miaf'],
  ['a JPEG', '\xff\xd8\xff\xe0'],
  ['text in UTF-16', '\xff\xfeH\0i\0'],
  ['text that begins like a signature', 'The wide world'],
  ['text full of the letter G', 'G'.repeat(1000)],
  ['a playlist', '#EXTM3U\n'],
])('%s is neither video nor sound', (_name, start) => {
  expect(sniffMedia(Buffer.from(start, 'latin1'))).toBeUndefined();
});
