import { availableParallelism } from 'node:os';
import type { Tools } from './ffmpeg.ts';
import { MAX_FRAME_RATE, MAX_PIXELS, MAX_SECONDS } from './limits.ts';
import type { AudioStream, Probe, VideoStream } from './probe.ts';
import { fileUrl, input } from './run.ts';

/** Each thread holds frames of its own, so memory would grow with the machine. */
const THREADS = String(Math.min(availableParallelism(), 8));

/** In nits: the white of a sheet of paper in HDR (ITU-R BT.2408), and the brightest that phones record. */
const WHITE = 203;
const PEAK = 1000;

/** A file may be longer than it says. This is enough to find that out. */
const JUST_TOO_LONG = ['-t', String(MAX_SECONDS * 1.1)];

/** A stream may grow after its start was probed. Decoders round a frame's size up before they compare it. */
const JUST_TOO_LARGE = ['-max_pixels', String(Math.round(MAX_PIXELS * 1.1))];

const words = (text: string): string[] => text.split(' ');

const reading = (path: string): string[] => [
  '-filter_threads',
  THREADS,
  '-threads',
  THREADS,
  ...JUST_TOO_LARGE,
  ...input(path),
];

/** Keeps shadows and faces as they are, and eases only the highlights into range. */
const toneMapping = ({ colour }: VideoStream): string[] => [
  `zscale=tin=${colour.transfer}:min=${colour.matrix ?? 'bt2020nc'}:pin=${colour.primaries ?? 'bt2020'}:t=linear:p=bt709:m=gbr:npl=${WHITE}`,
  'format=gbrpf32le',
  `tonemap=mobius:param=0.5:peak=${PEAK / WHITE}:desat=0`,
  'zscale=tin=linear:pin=bt709:t=bt709:p=bt709:m=bt709:r=tv',
];

/** Gives upright BT.709. ffmpeg has turned the frames before they come here. */
function picture(video: VideoStream): string[] {
  const scale = `scale=${video.width}:${video.height}`;
  // Players take a picture that names no matrix for BT.709 if it is HD, and for BT.601 if not.
  const matrix = video.colour.matrix || video.pixels < 1280 * 720 ? 'auto' : 'bt709';
  return [
    ...(video.isInterlaced ? ['yadif'] : []),
    ...(video.isHdr
      ? [scale, ...toneMapping(video)]
      : [`${scale}:in_color_matrix=${matrix}:out_color_matrix=bt709:out_range=tv`]),
    'format=yuv420p',
    'setsar=1',
  ];
}

function videoOutput(video: VideoStream, { timingOption }: Tools): string[] {
  const map = ['-map', `0:${video.index}`];
  // Only pictures and their parameters pass: some cameras write their location between the frames.
  if (video.isFit) return [...map, ...words('-c:v copy -bsf:v filter_units=pass_types=1-5|7-9')];
  const filters = [...(video.isTooFast ? [`fps=${MAX_FRAME_RATE}`] : []), ...picture(video)];
  return [
    ...map,
    ...['-filter:v', filters.join(','), '-threads', THREADS],
    ...words(
      '-c:v libx264 -preset veryfast -crf 23 -maxrate 8M -bufsize 16M -profile:v high -level:v 4.2 -a53cc 0',
    ),
    ...words('-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv'),
    // Each frame keeps its own time, and a seek never has far to go.
    ...words(`${timingOption} vfr -enc_time_base:v 1:90000 -force_key_frames expr:gte(t,n_forced*4)`),
  ];
}

function audioOutput({ index, channels, isFit }: AudioStream): string[] {
  const map = ['-map', `0:${index}`];
  if (isFit) return [...map, '-c:a', 'copy'];
  const layout = channels === 1 ? '-ac 1 -b:a 80k' : '-ac 2 -b:a 160k';
  // Gaps in a recording become silence, so that the sound stays with the picture.
  return [...map, ...words(`-c:a aac ${layout} -filter:a aresample=48000:async=1`)];
}

export const probeArguments = (path: string): string[] => [
  ...words('-of json -show_format -show_streams'),
  ...input(path),
];

/** Reads to the end without decoding. */
export const measureArguments = (path: string, { video, audio }: Probe): string[] => [
  ...input(path),
  ...[video, audio].flatMap((stream) => (stream ? ['-map', `0:${stream.index}`] : [])),
  ...JUST_TOO_LONG,
  ...words('-c copy -f null -'),
];

export const posterArguments = (
  path: string,
  video: VideoStream,
  second: number,
  outPng: string,
): string[] => [
  ...(second > 0 ? ['-ss', second.toFixed(3)] : []),
  ...reading(path),
  ...['-map', `0:${video.index}`],
  // Without its side data, the PNG has no colour profile or orientation to apply twice.
  ...[
    '-filter:v',
    [...picture(video), 'scale=in_color_matrix=bt709:in_range=tv', 'format=rgb24', 'sidedata=delete'].join(
      ',',
    ),
  ],
  ...words('-frames:v 1 -map_metadata -1 -c:v png -compression_level 1 -f image2pipe'),
  fileUrl(outPng),
];

export const convertArguments = (
  path: string,
  { video, audio }: Probe,
  outPath: string,
  tools: Tools,
): string[] => [
  ...reading(path),
  ...(video ? videoOutput(video, tools) : []),
  ...(audio ? audioOutput(audio) : []),
  ...JUST_TOO_LONG,
  ...words(
    '-map_metadata -1 -map_chapters -1 -fflags +bitexact -max_muxing_queue_size 4096 -abort_on empty_output',
  ),
  ...['-movflags', '+faststart', '-f', 'mp4', '-brand', video ? 'isom' : 'M4A '],
  fileUrl(outPath),
];
