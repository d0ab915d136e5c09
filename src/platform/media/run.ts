import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { startChild } from '../programs/child.ts';
import type { Program } from '../programs/program.ts';
import { UnusableMedia } from './unusable-media.ts';

/** Only containers that hold their own data. Playlists, `concat` and their like name other files and URLs. */
const DEMUXERS = 'mov,matroska,avi,mpegts,mpeg,asf,flv,ogg,mp3,aac,wav,flac,amr,caf,aiff';

/**
 * Runs its arguments with a limit on memory, behind everything else, and first in line if memory runs out.
 * Linux may rank a new session as a group of its own, in which `nice` alone would mean nothing.
 */
const RESTRAINED = `{
  ulimit -c 0; ulimit -d "$0"
  echo 10 > /proc/self/autogroup; echo 1000 > /proc/self/oom_score_adj
} 2> /dev/null
exec nice -n 10 "$@"`;

const KEPT_ERROR_CHARACTERS = 4000;
const MAX_OUTPUT_CHARACTERS = 4_000_000;

export interface RunOptions {
  limits: { ms: number; megabytes: number };
  signal?: AbortSignal | undefined;
  /** Takes each line that it prints, which is then not returned. */
  onLine?(line: string): void;
}

/** So that no name is taken for an option or a protocol. */
export const fileUrl = (path: string): string => `file:${resolve(path)}`;

/** The only way that an upload is named to ffmpeg or ffprobe. */
export const input = (path: string): string[] => [
  ...['-protocol_whitelist', 'file', '-format_whitelist', DEMUXERS],
  ...['-i', fileUrl(path)],
];

/** What ffmpeg printed may quote the file's metadata, so it is never passed on. */
function failureFrom(complaints: string): Error {
  const [trouble] =
    /No space left on device|Disk quota exceeded|Permission denied|Read-only file system|No such file or directory/.exec(
      complaints,
    ) ?? [];
  if (trouble) return new Error(`ffmpeg could not use the disk: ${trouble}`);
  if (/exceeds specified max pixel count/.test(complaints)) return new UnusableMedia('tooManyPixels');
  // It ends without a word when the system kills it.
  if (
    /^$|Cannot allocate memory|malloc|bad_alloc|Out of memory|pthread_create|failed to map segment/i.test(
      complaints,
    )
  )
    return new UnusableMedia('tooDemanding');
  if (/not on whitelist/.test(complaints)) return new UnusableMedia('notMedia');
  if (/Decoder .*not found|no decoder found|No such filter/i.test(complaints))
    return new UnusableMedia('unsupported');
  return new UnusableMedia('damaged');
}

/** Runs ffmpeg or ffprobe within limits, without this process's secrets, and returns what it printed. */
export async function run(
  { command, env }: Program,
  args: string[],
  { limits, signal, onLine }: RunOptions,
): Promise<string> {
  signal?.throwIfAborted();
  const child = await startChild(
    { command: '/bin/sh', env: { PATH: env.PATH, LD_LIBRARY_PATH: env.LD_LIBRARY_PATH } },
    ['-c', RESTRAINED, String(Math.round(limits.megabytes * 1024)), command, '-loglevel', 'error', ...args],
    { cwd: '/', stdio: ['ignore', 'pipe', 'pipe'], stopWith: 'KILL' },
  );
  let output = '';
  let complaints = '';
  let isOverLimit = false;
  const stop = () => void child.stop();
  const stopAtLimit = () => {
    isOverLimit = true;
    stop();
  };
  const keep = (text: string) => {
    output += text;
    if (output.length > MAX_OUTPUT_CHARACTERS) stopAtLimit();
  };
  if (child.stdout && onLine) createInterface(child.stdout).on('line', onLine);
  else child.stdout?.setEncoding('utf8').on('data', keep);
  child.stderr?.on('data', (text) => {
    complaints = (complaints + text).slice(-KEPT_ERROR_CHARACTERS);
  });
  const timer = setTimeout(stopAtLimit, limits.ms);
  signal?.addEventListener('abort', stop);
  if (signal?.aborted) stop();
  await child.exited;
  clearTimeout(timer);
  signal?.removeEventListener('abort', stop);

  signal?.throwIfAborted();
  if (isOverLimit) throw new UnusableMedia('tooDemanding');
  if (!child.hasSucceeded()) throw failureFrom(complaints);
  return output;
}

/** Runs ffmpeg, tells `onSeconds` how much it has written, and returns how much that came to. */
export async function runFfmpeg(
  ffmpeg: Program,
  args: string[],
  { onSeconds, ...options }: Omit<RunOptions, 'onLine'> & { onSeconds?(seconds: number): void },
): Promise<number> {
  let seconds = 0;
  await run(ffmpeg, ['-nostdin', '-y', '-progress', 'pipe:1', ...args], {
    ...options,
    onLine(line) {
      const [, microseconds] = /^out_time_us=(\d+)$/.exec(line) ?? [];
      if (!microseconds) return;
      seconds = Math.max(seconds, Number(microseconds) / 1e6);
      onSeconds?.(seconds);
    },
  });
  return seconds;
}
