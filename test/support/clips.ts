import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Where every clip says that it was made. No copy for others may hold these digits. */
export const LATITUDE = '48.8577';

export interface ClipOptions {
  /** Chooses the container. */
  extension?: string;
  seconds?: number;
  size?: string;
  rate?: number;
  /** ffmpeg's options for each stream, or false for none. */
  video?: string | false;
  audio?: string | false;
  takenAt?: string;
  /** More options for the output. */
  more?: string;
}

export interface Probed {
  format: { duration: string; tags?: Record<string, string> };
  streams: Record<string, unknown>[];
}

const words = (text: string) => text.split(' ').filter(Boolean);

async function inFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'fakebook-clip-'));
  return work(folder).finally(() => rm(folder, { recursive: true }));
}

export async function ffmpeg(...args: string[]): Promise<Buffer> {
  const options = { encoding: 'buffer', maxBuffer: 2 ** 28 } as const;
  return (await promisify(execFile)('ffmpeg', ['-nostdin', '-v', 'error', '-y', ...args], options)).stdout;
}

export async function ffprobe(path: string): Promise<Probed> {
  const args = [...words('-v error -of json -show_format -show_streams'), path];
  return JSON.parse((await promisify(execFile)('ffprobe', args)).stdout);
}

/** A grey picture whose top left quarter is red, with a tone. By default, an MP4 that needs no encoding. */
export function clip({
  extension = 'mp4',
  seconds = 1,
  size = '160x120',
  rate = 10,
  video = '-c:v libx264 -preset ultrafast -pix_fmt yuv420p',
  audio = '-c:a aac',
  takenAt = '2021-06-05T10:00:00Z',
  more = '',
}: ClipOptions = {}): Promise<Buffer> {
  const picture = `color=0x808080:size=${size}:rate=${rate}:duration=${seconds},format=yuv444p,drawbox=w=iw/2:h=ih/2:color=0xc83232:t=fill`;
  return inFolder(async (folder) => {
    const path = join(folder, `clip.${extension}`);
    await ffmpeg(
      ...(video === false ? [] : ['-f', 'lavfi', '-i', picture]),
      ...(audio === false ? [] : ['-f', 'lavfi', '-i', `sine=440:duration=${seconds}`]),
      ...words(`${video || ''} ${audio || ''} ${more}`),
      ...words(`-metadata location=+${LATITUDE}+002.2950/ -metadata creation_time=${takenAt}`),
      // An MP4 stores its location in binary, where a search for the digits would miss it.
      ...['-metadata', `comment=${LATITUDE}`],
      path,
    );
    return readFile(path);
  });
}

/** A clip that has to be encoded, as an iPhone's does. */
export const hevcClip = (options?: ClipOptions): Promise<Buffer> =>
  clip({
    extension: 'mov',
    video: '-c:v libx265 -preset ultrafast -x265-params log-level=none -tag:v hvc1 -pix_fmt yuv420p',
    ...options,
  });

/** As a browser records one: Opus in a WebM that does not state its length. */
export const voiceNote = (options?: ClipOptions): Promise<Buffer> =>
  clip({ extension: 'webm', video: false, audio: '-c:a libopus', more: '-live 1', ...options });
