import { holdLock } from '../../../platform/redis/lock.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import { originalNameOf } from '../../model/attachment.ts';
import { Forbidden, NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Place } from '../../model/photo.ts';
import { AFTER_BACKUP_MS, isBackingUp } from '../../storage/backup-wait.ts';
import type { Core } from '../../storage/core.ts';
import type { Task } from '../../storage/tasks.ts';
import type { Attachments } from '../attachments/attachments.ts';
import { Busy, Conversion } from './conversion.ts';
import { ConversionQueue, type Reference } from './queue.ts';
import { isOwed, isRecording, loadRecording, type Recording, reviseRecording } from './recordings.ts';

const LOCK_EXPIRES_AFTER_MS = 10_000;
const LOOK_FOR_FFMPEG_EVERY_MS = 10 * MINUTE;

/** Makes videos and recordings playable, one at a time in the whole network. */
export class Conversions {
  private readonly queue: ConversionQueue;
  private readonly dropOriginal: Task<Reference>;
  private triedAt = 0;

  constructor(
    private readonly core: Core,
    private readonly attachments: Attachments,
  ) {
    this.queue = new ConversionQueue(core.store);
    this.dropOriginal = core.tasks.define('drop-original', (reference) => this.dropUnkept(reference));
  }

  /** The share that is done, from 0 to 1, which it also is after a failure. Undefined until its turn has come. */
  async progress(viewerId: MemberId, place: Place, id: string): Promise<number | undefined> {
    const [{ state }, share] = await Promise.all([
      this.visible(viewerId, place, id),
      this.queue.progress(id),
    ]);
    return state === 'waiting' ? share : 1;
  }

  /** Trying again what has not failed does nothing. */
  async retry(memberId: MemberId, place: Place, id: string): Promise<void> {
    const { source, state } = await this.visible(memberId, place, id);
    if (source?.ownerId !== memberId) throw new Forbidden({ code: 'not-yours' });
    if (state !== 'failed') return;
    await this.core.facts.state('media-added', { place, id }, async () => {
      await reviseRecording(this.core, { place, id }, (latest) =>
        latest.state === 'failed' ? { ...latest, state: 'waiting', fault: undefined } : latest,
      );
      await this.queue.move({ place, id }, 'new');
    });
  }

  async enqueue(reference: Reference): Promise<void> {
    if (isOwed(await loadRecording(this.core.store, reference))) await this.queue.add(reference, 'new');
  }

  /** How many are being converted, or wait for their turn. */
  backlog(): Promise<number> {
    return this.queue.count('new', 'last');
  }

  /** Works on the next one, until done or `closing`. False if there is none, or another process is at work. */
  async convertNext(closing: AbortSignal): Promise<boolean> {
    const { store, attachments } = this.core;
    const next = await this.queue.first();
    if (!next) return false;
    const isTooSoon = Date.now() - this.triedAt < LOOK_FOR_FFMPEG_EVERY_MS;
    if (next.turn === 'parked' && isTooSoon && attachments.media.availability().state !== 'ready')
      return false;

    const lock = {
      key: store.keys.lock('conversion'),
      expiresAfterMs: LOCK_EXPIRES_AFTER_MS,
      patienceMs: -1,
      failure: () => new Busy(),
    };
    try {
      await holdLock(store, lock, async (confirm) => {
        this.triedAt = Date.now();
        await new Conversion(this.core, next, { closing, confirm, dropOriginal: this.dropOriginal }).run();
      });
      return true;
    } catch (error) {
      if (error instanceof Busy) return false;
      throw error;
    }
  }

  private async visible(viewerId: MemberId, place: Place, id: string): Promise<Recording> {
    const attachment = await this.attachments.get(viewerId, place, id);
    if (!isRecording(attachment)) throw new NotFound();
    return attachment;
  }

  private async dropUnkept(reference: Reference): Promise<void> {
    const { store, files, quotas } = this.core;
    if (await isBackingUp(store)) return this.dropOriginal.enqueue(reference, { delay: AFTER_BACKUP_MS });
    const recording = await loadRecording(store, reference);
    if (recording?.source?.isKept !== false) return;
    await files.delete(originalNameOf(reference.id));
    await quotas.recount(reference.id);
  }
}
