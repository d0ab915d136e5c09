import { uniqueNames } from '../../../platform/text/file-names.ts';
import { type Attachment, originalNameOf, playableNameOf } from '../../model/attachment.ts';
import type { ExportedAttachment } from '../../model/exported.ts';
import type { MemberId } from '../../model/ids.ts';
import { fileNameOf } from '../../model/photo.ts';
import type { Upkeep } from '../../storage/upkeep.ts';

/** What goes into a member's download at this moment. */
export interface Contents {
  sections: Record<string, unknown>;
  /** Each stored file's path in the zip, by its name in the store. */
  paths: Map<string, string>;
}

export async function gatherContents(features: Upkeep[], memberId: MemberId): Promise<Contents> {
  const paths = new Map<string, string>();
  // An import would take a file of this name for the download's own.
  const folders = { originals: uniqueNames(['fakebook.json']), files: uniqueNames(['fakebook.json']) };

  function add(storedName: string, path: string): string {
    paths.set(storedName, path);
    return path;
  }
  const addPicture = (id: string) => add(fileNameOf(id, 'large'), `photos/${id}.webp`);
  const addAsSent = (id: string, folder: keyof typeof folders, name: string) =>
    paths.get(originalNameOf(id)) ?? add(originalNameOf(id), `${folder}/${folders[folder](name)}`);

  function addAttachment(attachment: Attachment | { id: string }): ExportedAttachment {
    if (!('width' in attachment || 'source' in attachment)) return { file: addPicture(attachment.id) };
    const { id, kind, source } = attachment;
    if (kind === 'file')
      return { kind, name: attachment.source.name, file: addAsSent(id, 'files', attachment.source.name) };

    // Another member's original may say where they were.
    const isOwn = source?.isKept && source.ownerId === memberId;
    const original = isOwn ? addAsSent(id, 'originals', source.name) : undefined;
    if (kind === 'audio') {
      const file = attachment.state ? undefined : add(playableNameOf(id, kind), `audio/${id}.m4a`);
      return { kind, name: attachment.source.name, file, original };
    }
    if (kind !== 'video') return { file: addPicture(id), original, alt: attachment.alt };
    const file = attachment.state ? undefined : add(playableNameOf(id, kind), `videos/${id}.mp4`);
    return {
      kind,
      file,
      poster: attachment.width ? addPicture(id) : undefined,
      original,
      alt: attachment.alt,
    };
  }

  const sections = {};
  for (const feature of features) Object.assign(sections, await feature.export?.(memberId, addAttachment));
  return { sections, paths };
}
