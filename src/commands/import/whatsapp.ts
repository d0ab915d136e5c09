import type { Config } from '../../config/config.ts';
import { zoneOf } from '../../fakebook/model/account.ts';
import type { GroupId } from '../../fakebook/model/ids.ts';
import { SetupError } from '../../platform/setup-error.ts';
import { answersFor, type ChatFlags, checkFlags } from './chat-questions.ts';
import { importFor } from './import-for.ts';

/** Imports an exported chat as the member's private conversation, or as the history of a group of theirs. */
export async function importWhatsApp(config: Config, path: string, flags: ChatFlags): Promise<void> {
  const given = checkFlags(flags);
  const groupId = flags.group as GroupId | undefined;

  await importFor(config, flags.as, [path], async ({ accounts, groups }, memberId, parts) => {
    if (groupId !== undefined) {
      const group = (await groups.reader.mine(memberId)).find(({ id }) => id === groupId);
      if (group?.standing !== 'owner') throw new SetupError(`--group: ${flags.as} owns no group ${groupId}.`);
      console.error(`Everyone in “${group.name}”, and anyone who joins it later, will see the whole chat.`);
    }
    const { chat } = await accounts.imports.describe(memberId, parts);
    if (!chat) throw new SetupError(`${path} is not a chat that WhatsApp exported.`);
    const ownZone = zoneOf((await accounts.own(memberId)) ?? {});
    return { chat: { ...(await answersFor(chat, given, ownZone)), groupId } };
  });
}
