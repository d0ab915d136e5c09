import { z } from 'zod';
import { FRAME, MAX_FRAME_RATE, MAX_PIXELS } from './limits.ts';
import { UnusableMedia } from './unusable-media.ts';

export interface VideoStream {
  index: number;
  /** Of the playable copy and the poster: upright, with square pixels, and within the frame. */
  width: number;
  height: number;
  /** In one frame of the original. */
  pixels: number;
  isInterlaced: boolean;
  /** It has more frames a second than a screen shows, as slow motion does. */
  isTooFast: boolean;
  /** ffmpeg's names, where the file states them. */
  colour: { matrix?: string | undefined; primaries?: string | undefined; transfer?: string | undefined };
  isHdr: boolean;
  /** Every browser plays it as it is. */
  isFit: boolean;
}

export interface AudioStream {
  index: number;
  channels: number;
  isFit: boolean;
}

export interface Probe {
  kind: 'video' | 'audio';
  seconds: number;
  /** In milliseconds since 1970. */
  takenAt?: number | undefined;
  video?: VideoStream | undefined;
  audio?: AudioStream | undefined;
}

const stated = z
  .string()
  .optional()
  .transform((name) => (/^(unknown|reserved)$/.test(name ?? '') ? undefined : name));

/** Reads 2.5, 30000/1001 and 4:3. Zero stands for unknown. */
const amount = z
  .string()
  .default('0')
  .transform((text) => {
    const [above = 0, below = 1] = text.split(/[/:]/).map(Number);
    return Number.isFinite(above / below) ? Math.max(0, above / below) : 0;
  });

const streamSchema = z.object({
  index: z.number(),
  codec_type: stated,
  codec_name: stated,
  profile: stated,
  pix_fmt: stated,
  field_order: stated,
  color_space: stated,
  color_primaries: stated,
  color_transfer: stated,
  width: z.number().default(0),
  height: z.number().default(0),
  channels: z.number().default(0),
  sample_rate: amount,
  sample_aspect_ratio: amount,
  avg_frame_rate: amount,
  disposition: z.record(z.string(), z.number()).default({}),
  side_data_list: z
    .array(z.object({ rotation: z.number().optional(), displaymatrix: z.string().optional() }))
    .default([]),
});
type Stream = z.infer<typeof streamSchema>;

const reportSchema = z.object({
  streams: z.array(streamSchema).default([]),
  format: z.object({
    format_name: z.string(),
    duration: amount,
    tags: z.record(z.string(), z.string()).default({}),
  }),
});

/** Apple's comes first: the usual one says when a clip was exported. */
const TIME_TAGS = ['com.apple.quicktime.creationdate', 'creation_time'];
/** A camera whose clock was never set says 1904 or 1970. */
const EARLIEST = Date.UTC(1971, 0);
/** WebM without a steady rate gives its clock's rate instead. */
const CLOCK_RATE = 1000;

function takenAt(tags: Record<string, string>): number | undefined {
  return TIME_TAGS.map((tag) => Date.parse(tags[tag] ?? '')).find((time) => time > EARLIEST);
}

/** H.264 needs even sides. */
function withinFrame(width: number, height: number): [number, number] {
  const scale = Math.min(1, FRAME.long / Math.max(width, height), FRAME.short / Math.min(width, height));
  const even = (side: number) => Math.max(2, 2 * Math.floor(Math.round(side * scale) / 2));
  return [even(width), even(height)];
}

/** The matrix is printed as three numbered rows. */
function isMirror(matrix = ''): boolean {
  const [a = 0, b = 0, , c = 0, d = 0] = matrix.replace(/^\d+:/gm, '').trim().split(/\s+/).map(Number);
  return a * d - b * c < 0;
}

function videoOf(stream: Stream, container: string): VideoStream {
  const pixels = stream.width * stream.height;
  if (pixels > MAX_PIXELS) throw new UnusableMedia('tooManyPixels');
  if (!stream.codec_name) throw new UnusableMedia('unsupported');
  if (pixels === 0) throw new UnusableMedia('damaged');

  const { rotation = 0, displaymatrix } = stream.side_data_list.find((data) => data.displaymatrix) ?? {};
  const [across, down] = withinFrame(stream.width * (stream.sample_aspect_ratio || 1), stream.height);
  const [width, height] = Math.abs(rotation) % 180 === 90 ? [down, across] : [across, down];
  const isInterlaced = (stream.field_order ?? 'progressive') !== 'progressive';
  const isTooFast = stream.avg_frame_rate > MAX_FRAME_RATE + 1 && stream.avg_frame_rate < CLOCK_RATE;
  const isHdr = ['arib-std-b67', 'smpte2084'].includes(stream.color_transfer ?? '');
  const isUsualH264 =
    stream.codec_name === 'h264' &&
    stream.pix_fmt === 'yuv420p' &&
    /^(Constrained )?(Baseline|Main|High)$/.test(stream.profile ?? '');
  // Browsers turn a video by quarters, but not all of them mirror one.
  const keepsShape =
    across === stream.width && down === stream.height && rotation % 90 === 0 && !isMirror(displaymatrix);
  // AVI does not say when each frame is shown.
  const isFit = isUsualH264 && keepsShape && container !== 'avi' && !isInterlaced && !isTooFast && !isHdr;
  const colour = {
    matrix: stream.color_space,
    primaries: stream.color_primaries,
    transfer: stream.color_transfer,
  };
  return { index: stream.index, width, height, pixels, isInterlaced, isTooFast, colour, isHdr, isFit };
}

function audioOf({ index, channels, codec_name, profile, sample_rate }: Stream): AudioStream {
  const isFit = codec_name === 'aac' && profile === 'LC' && channels <= 2 && sample_rate <= 48_000;
  return { index, channels, isFit };
}

const isFilm = ({ codec_type, disposition }: Stream) =>
  codec_type === 'video' && !disposition.attached_pic && !disposition.timed_thumbnails;

/** An iPhone adds a track of spatial sound that ffmpeg has no name for. */
const isSound = ({ codec_type, codec_name, channels }: Stream) =>
  codec_type === 'audio' && codec_name && channels > 0;

const mainOf = (streams: Stream[]) => streams.find(({ disposition }) => disposition.default) ?? streams[0];

/** Makes sense of ffprobe's JSON. `seconds` is 0 if the file does not state its length. */
export function readProbe(json: string): Probe {
  const { streams, format } = reportSchema.parse(JSON.parse(json));
  const film = mainOf(streams.filter(isFilm));
  const sound = mainOf(streams.filter(isSound));
  if (!film && !sound) throw new UnusableMedia('notMedia');
  return {
    kind: film ? 'video' : 'audio',
    // Bare AAC and AMR have only a guess from their first frames.
    seconds: ['aac', 'amr'].includes(format.format_name) ? 0 : format.duration,
    takenAt: takenAt(format.tags),
    video: film && videoOf(film, format.format_name),
    audio: sound && audioOf(sound),
  };
}
