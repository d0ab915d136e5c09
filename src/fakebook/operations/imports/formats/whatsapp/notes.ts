import { megabytes } from '../../../../../platform/text/numbers.ts';
import { importLimits } from '../../../../model/limits.ts';

/** What a report says where a chat was not read just as it stands. */
export const chatNotes = {
  tooLarge: `The text of this chat is larger than ${megabytes(importLimits.jsonBytes)}, which is more than WhatsApp exports. Export it again.`,
  otherChats: 'Only one chat is read at a time. Upload the others one by one.',
  otherOrder: 'The dates in this chat can be read in only one order, so that order was used.',
  wrongDates:
    'Some messages are dated in the future or in 1970. Each was given the day of the one before it.',
  unknownMarks:
    'The words for morning and afternoon in this chat were not understood, so some times are twelve hours early. Set the phone to 24-hour time, and export the chat again.',
};
