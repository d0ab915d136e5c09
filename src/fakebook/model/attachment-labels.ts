import { type Attached, type Attachment, attachmentsOf } from './attachment.ts';

/** The recorder's names, and WhatsApp's. */
const VOICE_NOTE = /^voice-note\.\w+$|\.opus$/;

/** What stands for an attachment where there is room only for words. */
export function labelOf(attachment: Attachment): string {
  switch (attachment.kind) {
    case 'video':
      return 'Video';
    case 'audio':
      return VOICE_NOTE.test(attachment.source.name) ? 'Voice note' : shownName(attachment.source.name);
    case 'file':
      return shownName(attachment.source.name);
    default:
      return 'Photo';
  }
}

/** The label of a record's first attachment, or nothing. */
export function attachedLabel(record?: Attached): string {
  const [first] = attachmentsOf(record);
  return first ? labelOf(first) : '';
}

/** Without direction overrides, which can make "gpj.exe" read as "exe.jpg". */
export const shownName = (name: string): string => name.replace(/\p{Bidi_Control}/gu, '');
