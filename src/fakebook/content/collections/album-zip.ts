import type { Readable } from 'node:stream';
import { extensionOf, safeStem } from '../../../platform/text/file-names.ts';
import { type OpenEntry, streamedZip } from '../../../platform/zip.ts';
import { originalNameOf, playableNameOf } from '../../model/attachment.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { type FileToSave, openFullSize } from '../attachments/full-size.ts';
import type { Album, Shot } from './album-order.ts';

/** The files are numbered in the album's order, as in `Summer 007.jpg`. */
export function albumZip(
  core: Core,
  viewerId: MemberId,
  { root, shots }: Album,
): { name: string; content: Readable } {
  const title = safeStem((root.album ?? root.event)?.title ?? '', 'Album');
  const digits = Math.max(3, String(shots.length).length);

  async function* entries(signal: AbortSignal): AsyncIterable<OpenEntry> {
    for (const [index, { post, photo }] of shots.entries()) {
      const copy = (await ownOriginal(core, viewerId, photo)) ?? (await sharedCopy(core, photo, signal));
      if (!copy) continue;
      const name = `${title} ${String(index + 1).padStart(digits, '0')}${copy.extension}`;
      yield { name, modifiedAt: post.publishedAt, content: copy.content };
    }
  }
  return { name: `${title}.zip`, content: streamedZip(entries) };
}

async function ownOriginal(
  { files }: Core,
  viewerId: MemberId,
  { id, source }: Shot['photo'],
): Promise<FileToSave | undefined> {
  if (source?.ownerId !== viewerId || !source.isKept) return undefined;
  const file = await files.open(originalNameOf(id));
  return file && { ...file, extension: extensionOf(source.name) };
}

/** Without metadata. A video has none until it is converted. */
async function sharedCopy(
  core: Core,
  photo: Shot['photo'],
  signal: AbortSignal,
): Promise<FileToSave | undefined> {
  if (photo.kind !== 'video') return openFullSize(core, photo.id, signal);
  const file = photo.state ? undefined : await core.files.open(playableNameOf(photo.id, 'video'));
  return file && { ...file, extension: '.mp4' };
}
