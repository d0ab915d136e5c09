import { basename, dirname, join } from 'node:path';
import type { Log } from '../log.ts';
import { canFetchPrograms, findProgram, isOnDisk, withRemedy } from '../programs/find.ts';
import { isOlderThan, type Program, type ProgramSpec, versionText } from '../programs/program.ts';
import { SetupError } from '../setup-error.ts';
import { MINUTE } from '../time/units.ts';
import { UnusableMedia } from './unusable-media.ts';

const FFMPEG: ProgramSpec = {
  name: 'ffmpeg',
  commands: ['ffmpeg'],
  version: { args: ['-version'], oldest: '4.3' },
  debian: { package: 'ffmpeg', path: 'usr/bin/ffmpeg', libraryFolders: ['pulseaudio', 'blas', 'lapack'] },
  packages: {
    macos: 'ffmpeg',
    debian: 'ffmpeg',
    fedora: 'ffmpeg',
    redhat: 'ffmpeg',
    alpine: 'ffmpeg',
    arch: 'ffmpeg',
  },
  alternative: 'Do without video and sound',
};

/** So that each waiting video does not start the same failing download. */
const RETRY_AFTER_MS = 5 * MINUTE;

export interface Tools {
  ffmpeg: Program;
  ffprobe: Program;
  /** The option that says how frames are timed, which was renamed in 5.1. */
  timingOption: string;
}

export type Availability =
  | { state: 'ready' }
  /** It is being fetched, or will be when it is first needed. */
  | { state: 'coming' }
  /** `problem` is for whoever runs the server, and ends with the line that installs it. */
  | { state: 'missing'; problem: string };

async function findTools(log?: Log): Promise<Tools> {
  const ffmpeg = await findProgram(FFMPEG, (news) => log?.warn(news));
  const { command, env } = ffmpeg;
  const ffprobe = {
    env,
    command: command === basename(command) ? 'ffprobe' : join(dirname(command), 'ffprobe'),
  };
  const version = await versionText(ffprobe, FFMPEG);
  if (!version) throw new SetupError(withRemedy('ffprobe, a part of ffmpeg, is not installed', FFMPEG));
  if (!version.includes('--enable-libx264')) {
    throw new SetupError('This ffmpeg cannot write H.264. Install one with libx264, such as RPM Fusion’s.');
  }
  return { ffmpeg, ffprobe, timingOption: isOlderThan('5.1', version) ? '-vsync' : '-fps_mode' };
}

/** Finds or fetches ffmpeg when it is first needed, and knows how that stands. */
export class Ffmpeg {
  #tools: Promise<Tools> | undefined;
  #failure: { problem: string; at: number; wasOnDisk: boolean } | undefined;

  constructor(private readonly log?: Log) {}

  availability(): Availability {
    const isThere = isOnDisk(FFMPEG);
    if (this.#failure?.wasOnDisk === isThere) return { state: 'missing', problem: this.#failure.problem };
    if (isThere) return { state: 'ready' };
    if (canFetchPrograms()) return { state: 'coming' };
    return { state: 'missing', problem: withRemedy('ffmpeg is not installed', FFMPEG) };
  }

  /** The signal ends only the wait: a download goes on, for the next caller. */
  async tools(signal?: AbortSignal): Promise<Tools> {
    signal?.throwIfAborted();
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(signal?.reason);
      signal?.addEventListener('abort', giveUp);
      this.#find()
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener('abort', giveUp));
    });
  }

  #find(): Promise<Tools> {
    if (this.#isWorthAnotherTry()) {
      this.#tools = undefined;
      this.#failure = undefined;
    }
    this.#tools ??= findTools(this.log).catch((error: Error) => {
      this.#failure = { problem: error.message, at: Date.now(), wasOnDisk: isOnDisk(FFMPEG) };
      this.log?.error(error.message);
      throw new UnusableMedia('noFfmpeg');
    });
    return this.#tools;
  }

  #isWorthAnotherTry(): boolean {
    if (!this.#failure) return false;
    return Date.now() - this.#failure.at > RETRY_AFTER_MS || this.#failure.wasOnDisk !== isOnDisk(FFMPEG);
  }
}
