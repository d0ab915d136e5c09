import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Part } from './formats/archive.ts';
import type { StoredPart } from './state.ts';

export const uploadFolderOf = (memberId: MemberId): string => `imports/${memberId}`;

/** A zip is read from its end, and the file store may be on another machine, so the work is done on copies. */
export function withCopies<Result>(
  { files, scratch }: Core,
  stored: StoredPart[],
  work: (parts: Part[]) => Promise<Result>,
): Promise<Result> {
  return scratch.withFolder(async (folder) => {
    const parts: Part[] = [];
    for (const [index, { file, name }] of stored.entries()) {
      const [found, path] = [await files.open(file), join(folder, `${index}.zip`)];
      if (!found) throw new Refusal({ code: 'import-upload-gone', name });
      await pipeline(found.content, createWriteStream(path, { mode: 0o600 }));
      parts.push({ path, name });
    }
    return work(parts);
  });
}
