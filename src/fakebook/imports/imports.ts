import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { importRefusals } from '../../wording/imports.ts';
import type { Birthdays } from '../anniversaries/birthdays.ts';
import type { Core } from '../core.ts';
import { NotFound, Refusal } from '../errors.ts';
import type { MemberId } from '../ids.ts';
import type { Upload } from '../photos/photo.ts';
import { checkAudience } from '../posts/post.ts';
import type { PostRecords } from '../posts/records.ts';
import type { Task } from '../tasks.ts';
import type { Upkeep } from '../upkeep.ts';
import type { Part } from './archive.ts';
import type { ImportedConversations } from './imported-conversations.ts';
import { Importer, type Step } from './importer.ts';
import { importKeys } from './keys.ts';
import { importLimits } from './limits.ts';
import { Busy, withLock } from './lock.ts';
import { isWorking, moveState, partsOf, readState, type State } from './state.ts';
import { uploadFolderOf, withCopies } from './stored-parts.ts';
import type { Report } from './tally.ts';
import { importsUpkeep } from './upkeep.ts';

const UPLOAD_KEPT_MS = importLimits.uploadKeptDays * 24 * 60 * 60 * 1000;
const REPORT_EVERY_MS = 500;

/** Work that nobody holds and that has not moved for this long has used up its tries. */
const STALLED_AFTER_MS = 2 * 60 * 1000;

class Stopped extends Error {}

/** Bringing in a Facebook archive or a Fakebook download: upload, preview, import, and what may follow. */
export class Imports {
  readonly upkeep: Upkeep;
  readonly conversations: Pick<ImportedConversations, 'list' | 'read'>;
  private readonly importer: Importer;
  private readonly moved: Task<{ memberId: MemberId; files: string[] }>;
  private readonly expired: Task<{ memberId: MemberId; files: string[] }>;

  constructor(
    private readonly core: Core,
    parts: { postRecords: PostRecords; birthdays: Birthdays },
  ) {
    this.importer = new Importer(core, parts.postRecords, parts.birthdays);
    this.conversations = this.importer.conversations;
    this.upkeep = importsUpkeep(core, this.importer);
    this.moved = core.tasks.define('import-moved', async ({ memberId, files }) => {
      await this.deleteUnheld(memberId, files);
      await this.work(memberId);
    });
    this.expired = core.tasks.define('expire-import', ({ memberId, files }) => this.expire(memberId, files));
  }

  async status(memberId: MemberId) {
    const { store } = this.core;
    const keys = importKeys(store, memberId);
    const [state, [percent, movedAt], isHeld, hasImported, postCount, conversationCount] = await Promise.all([
      readState(store, memberId),
      store.redis.hmget(keys.state, 'percent', 'movedAt'),
      store.redis.exists(keys.lock),
      store.redis.exists(keys.posts, keys.conversations, keys.friends, keys.details),
      this.importer.posts.count(memberId),
      this.importer.conversations.count(memberId),
    ]);
    const isStalled = isWorking(state) && !isHeld && Date.now() - Number(movedAt) > STALLED_AFTER_MS;
    return {
      state,
      percent: Number(percent),
      isStalled,
      hasImported: hasImported > 0,
      postCount,
      conversationCount,
    };
  }

  /** Keeps these zips beside any that are waiting, and has them all read for a preview. */
  async upload(memberId: MemberId, uploads: Upload[]): Promise<void> {
    const state = await this.restingState(memberId);
    const all = [...partsOf(state), ...uploads];
    if (uploads.length === 0) throw new Refusal(importRefusals.noFile, 'archives');
    if (
      all.length > importLimits.parts ||
      all.reduce((sum, { bytes }) => sum + bytes, 0) > importLimits.uploadBytes
    )
      throw new Refusal(importRefusals.tooMuch, 'archives');

    const added = uploads.map((upload) => ({
      ...upload,
      file: `${uploadFolderOf(memberId)}/${randomUUID()}.zip`,
    }));
    const files = added.map(({ file }) => file);
    await this.expired.enqueue({ memberId, files }, { delay: UPLOAD_KEPT_MS });
    for (const { file, path } of added) await this.core.files.put(file, path);
    const parts = [...partsOf(state), ...added.map(({ file, name, bytes }) => ({ file, name, bytes }))];
    const earlier = state.phase === 'ready' ? state : undefined;
    if (await this.move(memberId, state, { phase: 'reading', parts, earlier })) return;
    await this.deleteUnheld(memberId, files);
    throw new Refusal(importRefusals.busy);
  }

  async start(memberId: MemberId, typed = 'me'): Promise<void> {
    const audience = checkAudience(typed);
    const state = await readState(this.core.store, memberId);
    if (state.phase !== 'ready') return;
    const { parts, preview } = state;
    await this.move(memberId, state, { phase: 'importing', parts, preview, audience, runId: randomUUID() });
  }

  /** Deletes the uploaded archive. What was imported so far stays. */
  async abandon(memberId: MemberId): Promise<void> {
    const state = await readState(this.core.store, memberId);
    if ('parts' in state) await this.move(memberId, state, { phase: 'idle' });
  }

  async resume(memberId: MemberId): Promise<void> {
    const { state, isStalled } = await this.status(memberId);
    if (isStalled) await this.move(memberId, state, state);
  }

  async setAudience(memberId: MemberId, typed: string): Promise<void> {
    const audience = checkAudience(typed);
    const state = await readState(this.core.store, memberId);
    if (state.phase !== 'idle' && state.phase !== 'changing') throw new Refusal(importRefusals.busy);
    await this.move(memberId, state, { phase: 'changing', audience, report: state.report });
  }

  /** Removes all that the member has ever imported. */
  async undo(memberId: MemberId): Promise<void> {
    await this.move(memberId, await readState(this.core.store, memberId), { phase: 'undoing' });
  }

  /** Imports files of this machine, here and now: for whoever runs the server. */
  async importNow(
    memberId: MemberId,
    parts: Part[],
    { audience = 'me', onProgress }: { audience?: string; onProgress?: (percent: number) => void } = {},
  ): Promise<Report> {
    const { store } = this.core;
    const run = { id: randomUUID(), memberId, audience: checkAudience(audience) };
    if (!(await store.redis.exists(store.keys.account(memberId)))) throw new NotFound();
    await this.restingState(memberId);
    return withLock(store, memberId, async (confirm) => {
      const { work } = await this.importer.preview(memberId, parts, stepper(1, confirm));
      const step = stepper(work, (percent) => confirm().then(() => onProgress?.(percent)));
      const report = await this.importer.import(run, parts, step);
      const state = await readState(store, memberId);
      if (state.phase === 'idle') await moveState(store, memberId, state, { phase: 'idle', report });
      return report;
    }).catch((error: unknown) => {
      throw error instanceof Busy ? new Refusal(importRefusals.busy) : error;
    });
  }

  private async restingState(memberId: MemberId): Promise<State> {
    const state = await readState(this.core.store, memberId);
    if (isWorking(state)) throw new Refusal(importRefusals.busy);
    return state;
  }

  private move(memberId: MemberId, from: State, to: State): Promise<boolean> {
    const files = partsOf(from).map(({ file }) => file);
    return this.moved.after({ memberId, files }, () => moveState(this.core.store, memberId, from, to));
  }

  private async deleteUnheld(memberId: MemberId, files: string[]): Promise<void> {
    const held = partsOf(await readState(this.core.store, memberId)).map(({ file }) => file);
    for (const file of files) if (!held.includes(file)) await this.core.files.delete(file);
  }

  private async expire(memberId: MemberId, files: string[]): Promise<void> {
    const { state, isStalled } = await this.status(memberId);
    if (partsOf(state).some(({ file }) => files.includes(file))) {
      if (isWorking(state) && !isStalled)
        return this.expired.enqueue({ memberId, files }, { delay: UPLOAD_KEPT_MS });
      await this.move(memberId, state, { phase: 'idle', problem: importRefusals.expired });
    }
    await this.deleteUnheld(memberId, files);
  }

  /** Does whatever the state calls for. After a crash the queue runs it again, and it passes over what is done. */
  private async work(memberId: MemberId): Promise<void> {
    const { store } = this.core;
    if (!isWorking(await readState(store, memberId))) return;
    try {
      await withLock(store, memberId, async (confirm) => {
        const state = await readState(store, memberId);
        if (!isWorking(state)) return;
        const total =
          state.phase === 'importing' ? state.preview.work : await this.importer.posts.count(memberId);
        const step = stepper(total, async (percent) => {
          await confirm();
          if (!isDeepStrictEqual(await readState(store, memberId), state)) throw new Stopped();
          await store.redis.hset(importKeys(store, memberId).state, { percent, movedAt: Date.now() });
        });
        const next = await this.advance(memberId, state, step).catch((error: unknown): State => {
          if (!(error instanceof Refusal)) throw error;
          // One bad part must not cost the member the gigabytes that they sent before it.
          const earlier = state.phase === 'reading' ? state.earlier : undefined;
          return { ...(earlier ?? { phase: 'idle' }), problem: error.message };
        });
        await this.move(memberId, state, next);
      });
    } catch (error) {
      if (error instanceof Busy) await this.moved.enqueue({ memberId, files: [] }, { delay: 15_000 });
      else if (!(error instanceof Stopped)) throw error;
    }
  }

  private async advance(memberId: MemberId, state: State, step: Step): Promise<State> {
    const { core, importer } = this;
    switch (state.phase) {
      case 'reading': {
        const preview = await withCopies(core, state.parts, (parts) =>
          importer.preview(memberId, parts, step),
        );
        return { phase: 'ready', parts: state.parts, preview };
      }
      case 'importing': {
        const run = { id: state.runId, memberId, audience: state.audience };
        const report = await withCopies(core, state.parts, (parts) => importer.import(run, parts, step));
        return { phase: 'idle', report };
      }
      case 'changing':
        await importer.posts.setAudience(memberId, state.audience, step);
        return { phase: 'idle', report: state.report, finished: 'changing' };
      case 'undoing':
        await importer.undo(memberId, step);
        return { phase: 'idle', finished: 'undoing' };
      default:
        return state;
    }
  }
}

/** Adds up steps, and reports now and then. */
function stepper(total: number, report: (percent: number) => Promise<void>): Step {
  let [done, reportedAt] = [0, 0];
  return async (amount = 1) => {
    done += amount;
    if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = Date.now();
    await report(Math.min(99, Math.floor((100 * done) / Math.max(total, 1))));
  };
}
