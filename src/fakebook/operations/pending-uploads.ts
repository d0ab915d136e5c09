import { randomBytes } from 'node:crypto';
import { readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from '../../platform/files/disk-store.ts';
import { excerpt } from '../../platform/text/clean.ts';
import { DAY, HOUR } from '../../platform/time/units.ts';
import { Refusal } from '../model/errors.ts';
import type { MemberId } from '../model/ids.ts';
import type { Core } from '../storage/core.ts';
import type { Upkeep } from '../storage/upkeep.ts';

export const UPLOAD_KEPT_MS = DAY;
/** A form whose answer was lost is sent again, and reads its files again. */
const USED_KEPT_MS = HOUR;

/** An id ends in the file's length, so that a list of names tells how much room a member has been promised. */
export const newUploadId = (bytes: number): string => `${randomBytes(16).toString('hex')}-${bytes}`;
export const isUploadId = (text: string): boolean => /^[\da-f]{32}-\d{1,15}$/.test(text);
const lengthOf = (id: string): number => Number(id.split('-')[1]);

const namesIn = async (folder: string): Promise<string[]> =>
  (await readdir(folder).catch(unlessMissing)) ?? [];
const textIn = (path: string): Promise<string | undefined> => readFile(path, 'utf8').catch(unlessMissing);

/**
 * Files that are sent ahead of their form, in a folder for each member. The tus server writes `ID` and `ID.json`.
 * `ID.used` names the form that took the file.
 */
export class PendingUploads {
  readonly root: string;

  readonly upkeep: Upkeep = {
    name: 'uploads',
    erase: (memberId) => rm(this.pathOf(memberId), { recursive: true, force: true }),
  };

  constructor(
    private readonly core: Core,
    dataDir: string,
  ) {
    this.root = join(dataDir, 'uploads');
  }

  /**
   * Refuses unless there is room for all that the member has begun to send, and for `moreBytes`. An archive is
   * not kept, so it needs only the disk.
   */
  async checkRoom(memberId: MemberId, { moreBytes = 0, isArchive = false }): Promise<void> {
    const names = new Set(await namesIn(this.pathOf(memberId)));
    const waiting = [...names].filter((name) => isUploadId(name) && !names.has(`${name}.used`));
    const bytes = waiting.reduce((sum, id) => sum + lengthOf(id), moreBytes);
    const { quotas } = this.core;
    await (isArchive ? quotas.checkDisk(bytes) : quotas.check(memberId, bytes));
  }

  /** One of the member's uploads, if all of it is here and no other form has taken it. */
  async finished(
    memberId: MemberId,
    id: string,
    formDigest: string,
  ): Promise<{ path: string; fileName: string; bytes: number }> {
    if (!isUploadId(id)) throw new Refusal({ code: 'upload-gone' });
    const path = this.pathOf(memberId, id);
    const [found, info, usedBy = formDigest] = await Promise.all([
      stat(path).catch(unlessMissing),
      textIn(`${path}.json`),
      textIn(`${path}.used`),
    ]);
    if (!found || !info || usedBy !== formDigest) throw new Refusal({ code: 'upload-gone' });
    const { metadata } = JSON.parse(info) as { metadata?: { filename?: string | null } };
    const fileName = metadata?.filename || 'file';
    if (found.size !== lengthOf(id))
      throw new Refusal({ code: 'upload-unfinished', name: excerpt(fileName) });
    return { path, fileName, bytes: found.size };
  }

  /** From now on they serve only that form, and count against no quota. */
  async markUsed(memberId: MemberId, ids: string[], formDigest: string): Promise<void> {
    for (const id of ids) await writeFile(this.pathOf(memberId, `${id}.used`), formDigest);
  }

  /** Removes what was used a while ago, and what nobody came back for. */
  async sweep(now = Date.now()): Promise<void> {
    for (const member of await namesIn(this.root)) {
      for (const name of await namesIn(join(this.root, member))) {
        const path = join(this.root, member, name);
        const found = await stat(path).catch(unlessMissing);
        const keptMs = name.endsWith('.used') ? USED_KEPT_MS : UPLOAD_KEPT_MS;
        if (!found || found.mtimeMs > now - keptMs) continue;
        const upload = path.replace(/\.(json|used)$/, '');
        for (const ending of ['', '.json', '.used']) await rm(upload + ending, { force: true });
      }
    }
  }

  private pathOf(memberId: MemberId, name = ''): string {
    return join(this.root, String(memberId), name);
  }
}
