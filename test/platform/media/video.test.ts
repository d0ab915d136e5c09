import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test, vi } from 'vitest';
import { sniffMedia } from '../../../src/platform/media/sniff.ts';
import { type ClipOptions, clip, ffmpeg, hevcClip, LATITUDE } from '../../support/clips.ts';
import {
  converted,
  converter,
  near,
  pitchOf,
  posterOf,
  quartersOf,
  redCornerOf,
  repacked,
  saved,
  withMatrix,
} from './workbench.ts';

// ffmpeg gives way to every other test.
vi.setConfig({ testTimeout: 120_000 });

const framesOf = (path: string) => ffmpeg('-i', path, '-an', '-vsync', 'passthrough', '-f', 'md5', '-');
const soundPacketsOf = (path: string) => ffmpeg('-i', path, '-vn', '-c', 'copy', '-f', 'md5', '-');

test.each<[string, ClipOptions, string, [number, number]]>([
  [
    'WebM',
    { extension: 'webm', video: '-c:v libvpx-vp9 -pix_fmt yuv420p', audio: '-c:a libopus' },
    'video/webm',
    [160, 120],
  ],
  [
    "a browser's WebM with no length",
    { extension: 'webm', video: '-c:v libvpx', audio: '-c:a libopus', more: '-live 1' },
    'video/webm',
    [160, 120],
  ],
  [
    '3GP',
    { extension: '3gp', size: '176x144', video: '-c:v h263', audio: '-c:a aac -ar 8000' },
    'video/3gpp',
    [176, 144],
  ],
  [
    "an old camera's AVI",
    { extension: 'avi', video: '-c:v mjpeg -pix_fmt yuvj422p', audio: '-c:a pcm_u8 -ar 11025' },
    'video/x-msvideo',
    [160, 120],
  ],
  [
    'interlaced, anamorphic MTS with surround sound',
    {
      extension: 'm2ts',
      rate: 25,
      video: '-c:v libx264 -pix_fmt yuv420p -flags +ildct+ilme -vf setsar=4/3',
      size: '144x108',
      audio: '-c:a ac3 -ac 6',
    },
    'video/mp2t',
    [192, 108],
  ],
  [
    'a video with odd sides',
    { extension: 'mkv', size: '162x122', video: '-c:v ffv1 -vf scale=161:121,setsar=1' },
    'video/x-matroska',
    [160, 120],
  ],
])('%s plays with its picture, colour and sound', async (_name, options, type, [width, height]) => {
  const bytes = await clip(options);
  expect(sniffMedia(bytes)).toEqual({ kind: 'video', type });
  const { out, probe, video, seconds } = await converted(bytes);
  expect(probe).toMatchObject({ kind: 'video', seconds: near(1, 0.2), video: { width, height } });
  expect(video).toMatchObject({ width, height, sample_aspect_ratio: '1:1', field_order: 'progressive' });
  expect(seconds).toEqual(near(1, 0.2));
  expect((await quartersOf(out))[0]).toEqual([near(200, 6), near(50, 6), near(50, 6)]);
  expect(await pitchOf(out)).toEqual(near(440, 12));
});

test('the two fields of an interlaced frame leave no comb', async () => {
  const combed =
    "-c:v libx264 -qp 1 -pix_fmt yuv420p -flags +ildct -vf geq=lum='40+160*mod(Y+N,2)':cb=128:cr=128,setfield=tff";
  const { path, out } = await converted(await clip({ extension: 'm2ts', video: combed, audio: false }));
  const combOf = async (file: string) => {
    const rows = await ffmpeg(
      '-i',
      file,
      ...'-ss 0.3 -frames:v 1 -vf format=gray,crop=1:2 -f rawvideo -'.split(' '),
    );
    return Math.abs(rows.readUInt8(0) - rows.readUInt8(1));
  };
  expect(await combOf(path)).toBeGreaterThan(100);
  expect(await combOf(out)).toBeLessThan(20);
});

test("an iPhone's video keeps when it was taken, and loses its location, chapters and extra tracks", async () => {
  const subtitles = saved(`1\n00:00:00,000 --> 00:00:01,000\nAt ${LATITUDE}\n`, 'place.srt');
  const chapters = saved(
    `;FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1\nSTART=0\nEND=1\ntitle=${LATITUDE}\n`,
    'chapters',
  );
  await ffmpeg(
    ...['-i', saved(await hevcClip()), '-i', subtitles, '-i', chapters],
    ...'-map 0 -map 1 -map_chapters 2 -c copy -c:s mov_text -timecode 01:00:00:00 -movflags use_metadata_tags'.split(
      ' ',
    ),
    ...['-metadata', `com.apple.quicktime.location.ISO6709=+${LATITUDE}+002.2950/`],
    ...['-metadata', 'com.apple.quicktime.creationdate=2019-08-01T14:30:00+0200'],
    ...['-metadata', 'creation_time=2024-01-01T00:00:00Z', '-metadata:s:v', `handler_name=${LATITUDE}`],
    `${chapters}.mov`,
  );
  const { path, out, probe } = await converted(readFileSync(`${chapters}.mov`));
  expect(probe.takenAt).toBe(Date.UTC(2019, 7, 1, 12, 30));
  expect(await soundPacketsOf(out)).toEqual(await soundPacketsOf(path));
});

test('a camera whose clock was never set gives no time', async () => {
  const probe = await converter.probe(saved(await clip({ takenAt: '1970-01-01T00:00:05Z' })));
  expect(probe).toMatchObject({ kind: 'video', takenAt: undefined });
});

test('a fit picture is repacked without what the camera wrote between its frames, while its sound is encoded', async () => {
  const note = `h264_metadata=sei_user_data=086f3693-b7b3-4f2c-9653-21492feee5b8+${LATITUDE}`;
  const bytes = await repacked(
    await clip({ extension: 'mov', audio: '-c:a pcm_s16le' }),
    `-map_metadata -1 -bsf:v ${note}`,
  );
  expect(bytes.includes(LATITUDE)).toBe(true);
  const { path, out } = await converted(bytes);
  expect(await framesOf(out)).toEqual(await framesOf(path));
  expect(await pitchOf(out)).toEqual(near(440, 12));
});

test.each([
  ['HEVC turned right', hevcClip, [0, 1, -1, 0], 'top right', [120, 160]],
  ['HEVC upside down', hevcClip, [-1, 0, 0, -1], 'bottom right', [160, 120]],
  ['fit H.264 turned left', clip, [0, -1, 1, 0], 'bottom left', [120, 160]],
  ['mirrored H.264', clip, [-1, 0, 0, 1], 'top right', [160, 120]],
])('%s is upright, and so is its poster', async (_name, make, matrix, corner, [width, height]) => {
  const result = await converted(withMatrix(await make({ audio: false }), matrix));
  const poster = await posterOf(result);
  expect(result.audio).toBeUndefined();
  expect(result.probe.video).toMatchObject({ width, height });
  expect(await sharp(poster).metadata()).toMatchObject({ width, height });
  expect([await redCornerOf(result.out), await redCornerOf(poster)]).toEqual([corner, corner]);
});

// ITU-R BT.2408 gives the signal of a grey card and of white in each.
test.each([
  ['HLG', 'arib-std-b67', 0.75],
  ['PQ', 'smpte2084', 0.58],
])(
  '10-bit %s is tone-mapped: white is bright, grey is grey and red is not washed out',
  async (_name, transfer, white) => {
    const tags = `-color_primaries bt2020 -colorspace bt2020nc -color_trc ${transfer}`;
    const toHdr = `zscale=min=470bg:tin=bt709:pin=bt709:t=${transfer}:p=bt2020:m=bt2020nc:npl=203,format=yuv420p10le`;
    const code = (signal: number) => Math.round(64 + 876 * signal);
    const cards = `geq=lum='if(lt(Y,H/2),lum(X,Y),if(lt(X,W/2),${code(0.38)},${code(white)}))':cb='cb(X,Y)':cr='cr(X,Y)'`;
    const result = await converted(
      await hevcClip({ more: `-pix_fmt yuv420p10le -vf ${toHdr},${cards} ${tags}` }),
    );
    expect(result.video).toMatchObject({
      color_transfer: 'bt709',
      color_primaries: 'bt709',
      color_space: 'bt709',
    });
    for (const file of [result.out, await posterOf(result)]) {
      const [red, , grey, paper] = await quartersOf(file);
      expect(red).toEqual([near(200, 12), near(50, 12), near(50, 12)]);
      expect(grey).toEqual(Array(3).fill(near(108, 8)));
      expect(paper).toEqual(Array(3).fill(near(232, 10)));
    }
  },
);

test.each(['mkv', 'm2ts'])('fit streams are repacked out of .%s too', async (extension) => {
  const { path, out, probe } = await converted(await clip({ extension, rate: 25 }));
  expect(probe).toMatchObject({ video: { isFit: true }, audio: { isFit: true } });
  expect(await framesOf(out)).toEqual(await framesOf(path));
  expect(await pitchOf(out)).toEqual(near(440, 12));
});

test('a picture that cannot be repacked after all is encoded', async () => {
  const path = saved(await clip({ extension: 'webm', video: '-c:v libvpx', audio: false }));
  await converter.convert(path, await converter.probe(saved(await clip({ audio: false }))), `${path}.out`);
  expect(await redCornerOf(`${path}.out`)).toBe('top left');
});

test('a variable frame rate keeps every frame at its own time', async () => {
  const uneven = "-vf settb=1/1000,setpts='if(lt(N,5),N*20,N*300-1000)' -vsync vfr -enc_time_base:v 1:1000";
  const { path, out } = await converted(await hevcClip({ audio: false, more: uneven }));
  const timesOf = async (file: string) => {
    const frames = await ffmpeg(
      '-i',
      file,
      ...'-vsync passthrough -enc_time_base 1:1000 -f framecrc -'.split(' '),
    );
    return [...String(frames).matchAll(/^0, +\d+, +(\d+)/gm)].map(([, time]) => Number(time));
  };
  expect(await timesOf(path)).toEqual([0, 20, 40, 60, 80, 500, 800, 1100, 1400, 1700]);
  expect(await timesOf(out)).toEqual(await timesOf(path));
});

test('slow motion at 240 frames a second comes down to 60, and stays as long as its sound', async () => {
  const { video } = await converted(await clip({ rate: 240 }));
  expect(video).toMatchObject({ avg_frame_rate: '60/1', nb_frames: '60' });
});

test.each([
  ['3840x2160', 1920, 1080],
  ['1440x3200', 864, 1920],
])('a single frame of %s is scaled down to %i by %i, and has a poster', async (size, width, height) => {
  const result = await converted(await clip({ size, rate: 1, audio: false }));
  expect(result.video).toMatchObject({ width, height });
  expect(await sharp(await posterOf(result)).metadata()).toMatchObject({ width, height });
});
