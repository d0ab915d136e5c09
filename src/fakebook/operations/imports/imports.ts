import { randomUUID } from 'node:crypto';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { importLimits } from '../../model/limits.ts';
import type { Upload } from '../../model/photo.ts';
import { checkAudience } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { type ChatChoices, checkChoices } from './choices.ts';
import type { Part } from './formats/archive.ts';
import type { Report } from './formats/tally.ts';
import type { ImportedConversations } from './imported-conversations.ts';
import { Importer, type ImporterParts, type Outline } from './importer.ts';
import { Busy, withLock } from './lock.ts';
import { stepper } from './progress.ts';
import { EARLIER } from './run-list.ts';
import { isWorking, moveState, partsOf, readProgress, readState, reportOf, type State } from './state.ts';
import { importsUpkeep } from './upkeep.ts';
import { uploadFolderOf } from './uploaded-zips.ts';
import { ImportWorker } from './worker.ts';

interface Choices {
  chat?: Partial<ChatChoices>;
}

/** Bringing in an archive of any format: upload, preview, import, and what may follow. */
export class Imports {
  readonly upkeep: Upkeep;
  readonly conversations: Pick<ImportedConversations, 'list' | 'read' | 'cursorAround' | 'cursorOfYear'>;
  private readonly importer: Importer;
  private readonly worker: ImportWorker;

  constructor(
    private readonly core: Core,
    parts: ImporterParts,
  ) {
    this.importer = new Importer(core, parts);
    this.conversations = this.importer.conversations;
    this.upkeep = importsUpkeep(core, this.importer);
    this.worker = new ImportWorker(core, this.importer);
  }

  async status(memberId: MemberId) {
    const { store } = this.core;
    const [progress, listed, postCount, conversationCount] = await Promise.all([
      readProgress(store, memberId),
      this.importer.runs.all(memberId),
      this.importer.posts.count(memberId),
      this.importer.conversations.count(memberId),
    ]);
    const isOnlyEarlier = listed.length === 1 && listed[0]?.id === EARLIER;
    const runs = listed.map((run) =>
      isOnlyEarlier ? { ...run, report: run.report ?? reportOf(progress.state) } : run,
    );
    return { ...progress, runs, hasImported: runs.length > 0, postCount, conversationCount };
  }

  /** Keeps these zips beside any that are waiting, and has them all read for a preview. */
  async upload(memberId: MemberId, uploads: Upload[]): Promise<void> {
    const state = await this.restingState(memberId);
    const all = [...partsOf(state), ...uploads];
    if (uploads.length === 0) throw new Refusal({ code: 'import-no-file' }, 'archives');
    if (
      all.length > importLimits.parts ||
      all.reduce((sum, { bytes }) => sum + bytes, 0) > importLimits.uploadBytes
    )
      throw new Refusal({ code: 'import-too-much' }, 'archives');

    await this.importer.runs.keepEarlier(memberId, reportOf(state));
    const added = uploads.map((upload) => ({
      ...upload,
      file: `${uploadFolderOf(memberId)}/${randomUUID()}.zip`,
    }));
    const files = added.map(({ file }) => file);
    await this.worker.planExpiry(memberId, files);
    for (const { file, path } of added) await this.core.files.put(file, path);
    const parts = [...partsOf(state), ...added.map(({ file, name, bytes }) => ({ file, name, bytes }))];
    const earlier = state.phase === 'ready' ? state : undefined;
    if (await this.worker.move(memberId, state, { phase: 'reading', parts, earlier })) return;
    await this.worker.deleteUnheld(memberId, files);
    throw new Refusal({ code: 'import-busy' });
  }

  async start(memberId: MemberId, typed = 'me', choices: Choices = {}): Promise<void> {
    const audience = checkAudience(typed);
    const state = await readState(this.core.store, memberId);
    if (state.phase !== 'ready') return;
    const { parts, preview } = state;
    const chat = await this.checked(memberId, preview, choices);
    await this.worker.move(memberId, state, {
      phase: 'importing',
      parts,
      preview,
      audience,
      chat,
      runId: randomUUID(),
    });
  }

  /** Deletes the uploaded archive. What was imported so far stays. */
  async abandon(memberId: MemberId): Promise<void> {
    const state = await readState(this.core.store, memberId);
    if ('parts' in state) await this.worker.move(memberId, state, { phase: 'idle' });
  }

  async resume(memberId: MemberId): Promise<void> {
    const { state, isStalled } = await readProgress(this.core.store, memberId);
    if (isStalled) await this.worker.move(memberId, state, state);
  }

  async setAudience(memberId: MemberId, typed: string): Promise<void> {
    const audience = checkAudience(typed);
    const state = await readState(this.core.store, memberId);
    if (state.phase !== 'idle' && state.phase !== 'changing') throw new Refusal({ code: 'import-busy' });
    await this.worker.move(memberId, state, { phase: 'changing', audience, report: state.report });
  }

  /** Takes back one import, but for what another also brought. Without an id, it removes all that was ever imported. */
  async undo(memberId: MemberId, runId?: string): Promise<void> {
    const state = await readState(this.core.store, memberId);
    if (runId) {
      if (state.phase === 'undoing' && state.runId === runId) return;
      if (!(await this.importer.runs.find(memberId, runId))) throw new NotFound();
      const isThisOne = state.phase === 'importing' && state.runId === runId;
      if (state.phase !== 'idle' && !isThisOne) throw new Refusal({ code: 'import-busy' });
    }
    await this.worker.move(memberId, state, { phase: 'undoing', runId: runId || undefined });
  }

  /** What these files of this machine hold, and so what `importNow` must be told. */
  describe(memberId: MemberId, parts: Part[]): Promise<Outline> {
    return this.importer.outline(memberId, parts, async () => {});
  }

  /** Imports files of this machine, here and now: for whoever runs the server. */
  async importNow(
    memberId: MemberId,
    parts: Part[],
    {
      audience = 'me',
      onProgress,
      ...choices
    }: Choices & { audience?: string; onProgress?: (percent: number) => void } = {},
  ): Promise<Report> {
    const { store } = this.core;
    const run = { id: randomUUID(), memberId, audience: checkAudience(audience) };
    if (!(await store.redis.exists(store.keys.account(memberId)))) throw new NotFound();
    await this.importer.runs.keepEarlier(memberId, reportOf(await this.restingState(memberId)));
    return withLock(store, memberId, async (confirm) => {
      const preview = await this.importer.outline(memberId, parts, stepper(1, confirm));
      const chat = await this.checked(memberId, preview, choices);
      const step = stepper(preview.work, (percent) => confirm().then(() => onProgress?.(percent)));
      const report = await this.importer.import({ ...run, chat, title: preview.chat?.name }, parts, step);
      const state = await readState(store, memberId);
      if (state.phase === 'idle') await moveState(store, memberId, state, { phase: 'idle', report });
      return report;
    }).catch((error: unknown) => {
      throw error instanceof Busy ? new Refusal({ code: 'import-busy' }) : error;
    });
  }

  private async checked(
    memberId: MemberId,
    preview: Outline,
    choices: Choices,
  ): Promise<ChatChoices | undefined> {
    const chat = checkChoices(preview.chat, choices.chat);
    if (chat?.groupId) await this.importer.histories.checkTarget(memberId, chat.groupId);
    return chat;
  }

  private async restingState(memberId: MemberId): Promise<State> {
    const state = await readState(this.core.store, memberId);
    if (isWorking(state)) throw new Refusal({ code: 'import-busy' });
    return state;
  }
}
