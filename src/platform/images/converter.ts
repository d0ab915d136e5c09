import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import pLimit from 'p-limit';
import { DecoderProcess } from './decoder-process.ts';
import { inspect } from './inspect.ts';
import type { Conversion, Converted, CopyFormat, Outcome } from './messages.ts';
import { SIZE_NAMES } from './sizes.ts';
import { UnusableImage } from './unusable-image.ts';

export interface ConverterOptions {
  /** How long one photo may take, not counting its wait in the queue. */
  timeLimitMs?: number;
  /** How long the decoding process is kept for the next photo. */
  idleMs?: number;
}

/**
 * Turns uploads into WebP files without metadata. Photos are decoded one at a time in a child process, so
 * that none can stall the server, crash it or leave it large.
 */
export class ImageConverter {
  readonly #inTurn = pLimit(1);
  readonly #timeLimitMs: number;
  readonly #idleMs: number;
  #decoder?: DecoderProcess;
  #idleTimer?: NodeJS.Timeout;
  #closed = false;

  constructor({ timeLimitMs = 120_000, idleMs = 15_000 }: ConverterOptions = {}) {
    this.#timeLimitMs = timeLimitMs;
    this.#idleMs = idleMs;
  }

  /**
   * A quick look, with no decoding and no waiting behind conversions. Throws UnusableImage for SVG,
   * non-images and too many pixels.
   */
  inspect(file: string): Promise<void> {
    return inspect(file);
  }

  /**
   * Writes `<folder>/<size>.webp` for every size, or for none, and returns the upright dimensions of the
   * large one. Throws UnusableImage when the photo is at fault, and an ordinary error when the server is.
   */
  convert(file: string, folder: string): Promise<Converted> {
    return this.#inTurn(async () => {
      await inspect(file);
      try {
        const outcome = await this.#run({ file: resolve(file), folder: resolve(folder) });
        if (outcome.kind !== 'converted') throw errorFrom(outcome);
        return outcome.photo;
      } catch (error) {
        await Promise.allSettled(SIZE_NAMES.map((size) => rm(join(folder, `${size}.webp`))));
        throw error;
      }
    });
  }

  /**
   * Writes `<folder>/full.<format>`: every pixel, upright, in sRGB and without metadata. An animation gives
   * nothing, since neither format would move. Throws as `convert` does, or if `signal` ends its wait.
   */
  fullSize(file: string, folder: string, signal?: AbortSignal): Promise<CopyFormat | undefined> {
    return this.#inTurn(async () => {
      signal?.throwIfAborted();
      const outcome = await this.#run({ file: resolve(file), folder: resolve(folder), isFullSize: true });
      if (outcome.kind !== 'copied') throw errorFrom(outcome);
      return outcome.format;
    });
  }

  /** Ends the decoding process. Conversions that are running or waiting fail with an ordinary error. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#decoder?.end();
    await this.#inTurn(() => clearTimeout(this.#idleTimer));
  }

  async #run(conversion: Conversion): Promise<Outcome> {
    clearTimeout(this.#idleTimer);
    const attempt = async () => this.#runningDecoder().convert(conversion, this.#timeLimitMs);
    // An idle process may have died just before it was asked, which is no fault of this photo.
    const outcome = await attempt().catch(attempt);
    // Being ended by close() must not pass for a photo that was too demanding.
    if (outcome.kind === 'unusable' || outcome.kind === 'failed') this.#refuseIfClosed();
    this.#idleTimer = setTimeout(() => this.#decoder?.end(), this.#idleMs).unref();
    return outcome;
  }

  #runningDecoder(): DecoderProcess {
    this.#refuseIfClosed();
    if (!this.#decoder?.running) this.#decoder = new DecoderProcess();
    return this.#decoder;
  }

  #refuseIfClosed(): void {
    if (this.#closed) throw new Error('The image converter is closed.');
  }
}

function errorFrom(outcome: Outcome): Error {
  if (outcome.kind === 'unusable') return new UnusableImage(outcome.fault);
  if (outcome.kind === 'failed') return Object.assign(new Error(outcome.message), { code: outcome.code });
  return new Error('The image decoder answered another question.');
}
