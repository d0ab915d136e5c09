import type { Attached, Attachment } from './attachment.ts';

/** An attachment in a member's download. The paths are those in the zip. */
export interface ExportedAttachment {
  /** Absent for a photo. */
  kind?: Attachment['kind'];
  /** The copy to look at or play. A video or audio file has none until it is converted. */
  file?: string;
  poster?: string;
  original?: string;
  name?: string;
  alt?: string;
}

/** Puts an attachment into a member's download. */
export type AddAttachment = (attachment: Attachment | { id: string }) => ExportedAttachment;

export function exportedAttachments(
  { photos, files }: Attached,
  add: AddAttachment,
): Record<keyof Attached, ExportedAttachment[] | undefined> {
  return { photos: photos?.map((photo) => add(photo)), files: files?.map((file) => add(file)) };
}
