import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { newFolder } from './backups.ts';
import { chatZip } from './whatsapp.ts';

/** Imports a made-up WhatsApp export as a group's history. */
export async function importHistory(fakebook, memberId, groupId, messages, { me = '', ...options } = {}) {
  const { name, bytes } = await chatZip(messages, options);
  const path = join(newFolder(), 'chat.zip');
  await writeFile(path, bytes);
  const chat = { me, zone: 'UTC', dates: 'day-first', groupId };
  return fakebook.accounts.imports.importNow(memberId, [{ path, name }], { chat });
}
