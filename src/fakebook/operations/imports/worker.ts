import { isDeepStrictEqual } from 'node:util';
import { DAY } from '../../../platform/time/units.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { importLimits } from '../../model/limits.ts';
import { sentenceFor } from '../../model/refusals.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import type { Task } from '../../storage/tasks.ts';
import type { Importer } from './importer.ts';
import { Busy, withLock } from './lock.ts';
import { type Step, stepper } from './progress.ts';
import { isWorking, moveState, partsOf, readProgress, readState, type State } from './state.ts';
import { withCopies } from './uploaded-zips.ts';

const UPLOAD_KEPT_MS = importLimits.uploadKeptDays * DAY;

class Stopped extends Error {}

/** The jobs that carry an import from one state to the next, and delete its uploads. */
export class ImportWorker {
  private readonly moved: Task<{ memberId: MemberId; files: string[] }>;
  private readonly expired: Task<{ memberId: MemberId; files: string[] }>;

  constructor(
    private readonly core: Core,
    private readonly importer: Importer,
  ) {
    this.moved = core.tasks.define('import-moved', async ({ memberId, files }) => {
      await this.deleteUnheld(memberId, files);
      await this.work(memberId);
    });
    this.expired = core.tasks.define('expire-import', ({ memberId, files }) => this.expire(memberId, files));
  }

  /** Changes the state, and queues what the new one calls for. False if it is no longer `from`. */
  move(memberId: MemberId, from: State, to: State): Promise<boolean> {
    const files = partsOf(from).map(({ file }) => file);
    return this.moved.after({ memberId, files }, () => moveState(this.core.store, memberId, from, to));
  }

  planExpiry(memberId: MemberId, files: string[]): Promise<void> {
    return this.expired.enqueue({ memberId, files }, { delay: UPLOAD_KEPT_MS });
  }

  /** Deletes those of these uploads that the state does not name. */
  async deleteUnheld(memberId: MemberId, files: string[]): Promise<void> {
    const held = partsOf(await readState(this.core.store, memberId)).map(({ file }) => file);
    for (const file of files) if (!held.includes(file)) await this.core.files.delete(file);
  }

  private async expire(memberId: MemberId, files: string[]): Promise<void> {
    const { state, isStalled } = await readProgress(this.core.store, memberId);
    if (partsOf(state).some(({ file }) => files.includes(file))) {
      if (isWorking(state) && !isStalled) return this.planExpiry(memberId, files);
      await this.move(memberId, state, { phase: 'idle', problem: sentenceFor({ code: 'import-expired' }) });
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
          if (error instanceof NotFound && state.phase === 'importing' && state.chat?.groupId)
            return { phase: 'idle', problem: sentenceFor({ code: 'import-group-gone' }) };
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
        const { runId: id, audience, chat, preview } = state;
        const run = { id, memberId, audience, chat, title: preview.chat?.name };
        const report = await withCopies(core, state.parts, (parts) => importer.import(run, parts, step));
        return { phase: 'idle', report };
      }
      case 'changing':
        await importer.posts.audiences.setAll(memberId, state.audience, step);
        return { phase: 'idle', report: state.report, finished: 'changing' };
      case 'undoing':
        await (state.runId ? importer.undo(memberId, state.runId, step) : importer.undoAll(memberId, step));
        return { phase: 'idle', finished: 'undoing' };
      default:
        return state;
    }
  }
}
