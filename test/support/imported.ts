import { fingerprint } from '../../src/fakebook/operations/imports/formats/fingerprints.ts';
import { Tally } from '../../src/fakebook/operations/imports/formats/tally.ts';
import { ImportedConversations } from '../../src/fakebook/operations/imports/imported-conversations.ts';
import { inBatches } from '../../src/platform/batches.ts';
import { HOUR } from '../../src/platform/time/units.ts';

/** Stores a conversation with Gran as an import does, with a message an hour from the start of 2015. */
export async function importConversation(fakebook, memberId, texts: string[]) {
  const conversations = new ImportedConversations(fakebook.system);
  const conversationKey = fingerprint('Gran');
  const items = texts.map((text, n) => ({
    ...{ kind: 'message', key: fingerprint(n), conversationKey, from: 'Gran', isMine: false },
    ...{ at: Date.UTC(2015, 0) + n * HOUR, text, attachments: [] },
  }));
  const chat = await conversations.open({ id: 'run', memberId, tally: new Tally() }, conversationKey);
  for (const batch of inBatches(items, 200)) await chat.add(batch);
  await chat.finish('Gran');
  return conversationKey;
}
