import { createWriteStream } from 'node:fs';
import { utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Probe } from '../../../platform/media/probe.ts';
import { UnusableMedia } from '../../../platform/media/unusable-media.ts';
import { isOutage } from '../../../platform/redis/outage.ts';
import { originalNameOf, playableNameOf } from '../../model/attachment.ts';
import type { ConversionFault } from '../../model/conversion-faults.ts';
import type { Core } from '../../storage/core.ts';
import type { Task } from '../../storage/tasks.ts';
import { ConversionQueue, type Queued, type Reference } from './queue.ts';
import { isOwed, loadRecording, type Recording, reviseRecording } from './recordings.ts';

const LOOK_AROUND_EVERY_MS = 1000;

/** An import's video that is further on than this is finished, though others wait. */
const GIVES_WAY_UP_TO = 0.5;

/** Another process holds the lock on converting. */
export class Busy extends Error {
  override name = 'Busy';
}

class Lost extends Error {}

function faultOf(error: unknown): ConversionFault {
  if (error instanceof UnusableMedia) return error.fault;
  if (error instanceof Lost) return 'lost';
  return /no space left|disk quota/i.test(String(error)) ? 'diskFull' : 'server';
}

interface Shift {
  /** Ends the conversion, which stays queued. */
  closing: AbortSignal;
  /** Throws `Busy` if the lock is lost. */
  confirm(): Promise<void>;
  dropOriginal: Task<Reference>;
}

/** One attempt at one video or recording. Whoever runs it holds the lock. */
export class Conversion {
  private readonly queue: ConversionQueue;
  private readonly reference: Reference;
  private readonly stopping = new AbortController();
  private share = 0;

  constructor(
    private readonly core: Core,
    private readonly queued: Queued,
    private readonly shift: Shift,
  ) {
    this.queue = new ConversionQueue(core.store);
    this.reference = { place: queued.place, id: queued.id };
  }

  async run(): Promise<void> {
    const { store, scratch, attachments, quotas } = this.core;
    const { place, id } = this.reference;
    // Named by the attachment, so that this clears away what a killed attempt left.
    await scratch.withFolder((folder) => this.attempt(folder), `conversion-${id}`);
    if (isOwed(await loadRecording(store, this.reference))) return;
    // If its record went meanwhile, so must the files that were just made.
    await attachments.discard(place, [id]);
    await quotas.recount(id);
    await this.queue.remove(this.reference);
    // A retry in that moment found it still queued.
    if (isOwed(await loadRecording(store, this.reference))) await this.queue.add(this.reference, 'new');
  }

  private async attempt(folder: string): Promise<void> {
    const recording = await loadRecording(this.core.store, this.reference);
    if (!recording || !isOwed(recording)) return;
    const signal = AbortSignal.any([this.shift.closing, this.stopping.signal]);
    const watch = setInterval(() => this.lookAround(folder), LOOK_AROUND_EVERY_MS);
    try {
      await this.convert(recording, folder, signal);
    } catch (error) {
      if (signal.aborted) return;
      if (isOutage(error) || error instanceof Busy) throw error;
      await this.fail(recording, error);
    } finally {
      clearInterval(watch);
    }
  }

  private async convert(recording: Recording, folder: string, signal: AbortSignal): Promise<void> {
    const { files, attachments } = this.core;
    const { media } = attachments;
    const original = await this.fetchOriginal(folder, signal);
    const probe = await media.probe(original, { signal });
    await this.describe(recording, original, probe, folder, signal);
    if (this.queued.turn === 'new' && probe.video && !probe.video.isFit) {
      await this.queue.move(this.queued, 'slow');
      if ((await this.queue.first())?.id !== recording.id) return;
    }

    const playable = join(folder, 'playable');
    await media.convert(original, probe, playable, { signal, onProgress: (share) => (this.share = share) });
    await this.shift.confirm();
    await files.put(playableNameOf(recording.id, probe.kind), playable);
    const isKept = attachments.keepsOriginals;
    const finish = () =>
      this.revise(({ state, fault, ...done }) => ({
        ...done,
        ...(done.source && { source: { ...done.source, isKept } }),
      }));
    await (isKept ? finish() : this.shift.dropOriginal.rightAfter(this.reference, finish));
  }

  private async fetchOriginal(folder: string, signal: AbortSignal): Promise<string> {
    const { files } = this.core;
    const name = originalNameOf(this.reference.id);
    if (files.localPath && (await files.has(name))) return files.localPath(name);
    const stored = await files.open(name);
    if (!stored) throw new Lost();
    const path = join(folder, 'original');
    await pipeline(stored.content, createWriteStream(path, { mode: 0o600 }), { signal });
    return path;
  }

  /** Fills in what an upload could not tell without ffmpeg: its kind, length and poster. */
  private async describe(
    recording: Recording,
    original: string,
    probe: Probe,
    folder: string,
    signal: AbortSignal,
  ): Promise<void> {
    const { attachments } = this.core;
    const lacksPoster = probe.video && !(recording.kind === 'video' && recording.width > 0);
    if (!lacksPoster && recording.kind === probe.kind && recording.seconds && !recording.fault) return;
    const poster = join(folder, 'poster.png');
    if (lacksPoster) await attachments.media.poster(original, probe, poster, { signal });
    const size = lacksPoster && (await attachments.storePoster(recording.id, poster));
    const facts = { kind: probe.kind, seconds: probe.seconds, state: 'waiting', ...size };
    await this.revise(({ fault, ...known }) => ({ ...known, ...facts }) as Recording);
  }

  private async fail(recording: Recording, error: unknown): Promise<void> {
    const { facts, log } = this.core;
    const fault = faultOf(error);
    const write = () =>
      this.revise((latest) => (latest.state ? { ...latest, state: 'failed', fault } : latest));
    if (fault !== 'noFfmpeg') log.warn({ err: error, ...this.reference }, 'conversion failed');
    if (fault !== recording.fault) {
      // An import would otherwise say the same of every video.
      const isTold = fault !== 'noFfmpeg' || this.queued.turn !== 'last';
      await (isTold
        ? facts.state('conversion-failed', { ...this.reference, at: Date.now() }, write)
        : write());
    }
    if (fault === 'noFfmpeg') await this.queue.move(this.reference, 'parked');
  }

  /** Reports progress, and stops if the lock is lost, the record is gone, or more pressing work has come. */
  private async lookAround(folder: string): Promise<void> {
    const { id, turn } = this.queued;
    try {
      await this.shift.confirm();
      // The sweep of scratch files must not take a long conversion for a dead one.
      await utimes(folder, new Date(), new Date());
      if (this.share > 0) await this.queue.setProgress(id, this.share);
      const givesWay =
        (turn === 'last' || turn === 'parked') &&
        this.share < GIVES_WAY_UP_TO &&
        (await this.queue.count('new', 'slow')) > 0;
      if (givesWay || !(await loadRecording(this.core.store, this.reference))) this.stopping.abort();
    } catch (error) {
      if (error instanceof Busy) this.stopping.abort();
    }
  }

  private revise(change: (recording: Recording) => Recording): Promise<void> {
    return reviseRecording(this.core, this.reference, change);
  }
}
