import { z } from 'zod';
import type { MemberId } from '../../../fakebook/model/ids.ts';
import type { Mention } from '../../../fakebook/model/mention.ts';
import type { Formatted } from '../../../fakebook/model/typed-text.ts';
import { id, idInput, idOf } from '../schemas.ts';

const format = z
  .enum(['marked'])
  .optional()
  .describe(
    'With `marked`, marks such as *bold* and _italic_ take effect. Without it, text is shown as typed.',
  );

/** What a request may send beside `text`. */
export const textOptions = {
  format,
  mentions: z
    .array(idInput<MemberId>())
    .optional()
    .describe('Who is meant, where an @name in the text fits several members.'),
};

export const textFields = {
  text: z.string(),
  format,
  mentions: z.array(z.object({ id, name: z.string().describe('As it follows the @.') })),
};

export const presentText = (record: Formatted & { text: string; mentions?: Mention[] }) => ({
  text: record.text,
  format: record.format,
  mentions: (record.mentions ?? []).map(({ id, name }) => ({ id: idOf(id), name })),
});
