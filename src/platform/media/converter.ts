import { rm, stat } from 'node:fs/promises';
import type { Log } from '../log.ts';
import { MINUTE } from '../time/units.ts';
import { convertArguments, measureArguments, posterArguments, probeArguments } from './arguments.ts';
import { type Availability, Ffmpeg } from './ffmpeg.ts';
import { MAX_SECONDS, memoryFor, timeFor } from './limits.ts';
import { type Probe, readProbe } from './probe.ts';
import { run, runFfmpeg } from './run.ts';
import { UnusableMedia } from './unusable-media.ts';

interface Stoppable {
  /** Ends ffmpeg, or the wait for it, at once. The call then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

export interface ConvertOptions extends Stoppable {
  /** Is told the share that is done, from 0 to 1, about twice a second. */
  onProgress?(share: number): void;
}

const QUICK_MS = 2 * MINUTE;

const isRepacked = ({ video, audio }: Probe) => video?.isFit || audio?.isFit;

const withNothingFit = ({ video, audio, ...probe }: Probe): Probe => ({
  ...probe,
  video: video && { ...video, isFit: false },
  audio: audio && { ...audio, isFit: false },
});

/**
 * Makes video and sound playable in every browser. A fault of the file is an `UnusableMedia`;
 * any other error, such as a full disk, is worth another try. Each call waits for ffmpeg to be
 * fetched, so whoever cannot wait asks `availability` first.
 */
export class MediaConverter {
  readonly #ffmpeg: Ffmpeg;

  constructor(log?: Log) {
    this.#ffmpeg = new Ffmpeg(log);
  }

  /** Runs nothing and fetches nothing. */
  availability(): Availability {
    return this.#ffmpeg.availability();
  }

  /** As `availability`, but an ffmpeg that is there is run, to see that it will do. */
  async check(): Promise<Availability> {
    if (this.availability().state === 'ready') await this.#ffmpeg.tools().catch(() => {});
    return this.availability();
  }

  async probe(path: string, { signal }: Stoppable = {}): Promise<Probe> {
    const { ffprobe } = await this.#ffmpeg.tools(signal);
    const limits = { ms: QUICK_MS, megabytes: memoryFor() };
    const probe = readProbe(await run(ffprobe, probeArguments(path), { limits, signal }));
    const seconds = probe.seconds || (await this.#measure(path, probe, signal));
    if (seconds > MAX_SECONDS) throw new UnusableMedia('tooLong');
    return { ...probe, seconds };
  }

  /** Writes an early frame, as large as the playable copy. */
  async poster(
    path: string,
    { video, seconds }: Probe,
    outPng: string,
    { signal }: Stoppable = {},
  ): Promise<void> {
    if (!video) throw new UnusableMedia('notMedia');
    const { ffmpeg } = await this.#ffmpeg.tools(signal);
    const limits = { ms: QUICK_MS, megabytes: memoryFor(video.pixels) };
    // The very first frame is often black, but it may be the only one that a seek finds.
    for (const second of [Math.min(1, seconds / 4), 0]) {
      await run(ffmpeg, ['-nostdin', '-y', ...posterArguments(path, video, second, outPng)], {
        limits,
        signal,
      });
      if ((await stat(outPng)).size > 0) return;
    }
    throw new UnusableMedia('damaged');
  }

  /** Writes an MP4, or an M4A if there is no picture. A failure leaves nothing at `outPath`. */
  async convert(
    path: string,
    probe: Probe,
    outPath: string,
    { onProgress, signal }: ConvertOptions = {},
  ): Promise<void> {
    const tools = await this.#ffmpeg.tools(signal);
    const pixels = probe.video?.pixels ?? 0;
    try {
      const seconds = await runFfmpeg(tools.ffmpeg, convertArguments(path, probe, outPath, tools), {
        limits: { ms: timeFor(probe.seconds, pixels), megabytes: memoryFor(pixels) },
        signal,
        onSeconds: (done) => onProgress?.(done < probe.seconds ? done / probe.seconds : 1),
      });
      if (seconds > MAX_SECONDS) throw new UnusableMedia('tooLong');
    } catch (error) {
      await rm(outPath, { force: true });
      const isRepackRefused =
        error instanceof UnusableMedia && error.fault === 'damaged' && isRepacked(probe);
      if (!isRepackRefused) throw error;
      // A decoder forgives flaws that the MP4 writer does not.
      await this.convert(path, withNothingFit(probe), outPath, { onProgress, signal });
    }
  }

  /** A browser's recording does not state its length. */
  async #measure(path: string, probe: Probe, signal?: AbortSignal): Promise<number> {
    const { ffmpeg } = await this.#ffmpeg.tools(signal);
    return runFfmpeg(ffmpeg, measureArguments(path, probe), {
      limits: { ms: QUICK_MS, megabytes: memoryFor() },
      signal,
    });
  }
}
