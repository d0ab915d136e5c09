import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { GroupId, MemberId } from '../../fakebook/model/ids.ts';
import { dateIn, SERVER_ZONE } from '../../platform/time/zones.ts';
import { type Drawing, drawings } from './drawings.ts';
import type { Neighbour } from './story.ts';

/** The number is one of those kept for fiction. */
const CHAT: [yearsAgo: number, time: string, from: string, text: string, drawing?: Drawing][] = [
  [6, '08:02', 'Ada', 'Anyone for a walk? The sun is out'],
  [6, '08:05', 'Ming', 'Give me ten minutes and one coffee'],
  [6, '08:06', '+44 7700 900123', 'Count me in. It’s Tom, this is my new number'],
  [6, '09:41', 'Ming', 'Worth getting up for', 'morning'],
  [6, '09:44', 'Ada', 'Shall we do this *every* week?'],
  [3, '14:10', 'Anne next door', 'The ridge has turned', 'autumn'],
  [3, '14:12', '+44 7700 900123', 'Has anyone got my flask?'],
  [3, '14:30', 'Ada', 'It is in your other hand, Tom'],
];

/** The walkers' old WhatsApp chat, as an unpacked export. Its days are today's date, so that On this day has them. */
export async function addHistory(
  fakebook: Fakebook,
  ids: Record<Neighbour, MemberId>,
  groupId: GroupId,
): Promise<void> {
  const today = await dateIn(SERVER_ZONE);
  await fakebook.system.scratch.withFolder(async (folder) => {
    const [name, lines] = ['WhatsApp Chat - Sunday walkers', [] as string[]];
    const path = join(folder, name);
    await mkdir(path);
    for (const [years, time, from, text, drawing] of CHAT) {
      const file = drawing && `${drawing}.jpg`;
      if (drawing) await sharp(Buffer.from(drawings[drawing])).toFile(join(path, `${file}`));
      const day = today.subtract({ years }).toPlainDate();
      lines.push(`[${day}, ${time}:00] ${from}: ${text}${file ? ` <attached: ${file}>` : ''}\n`);
    }
    await writeFile(join(path, '_chat.txt'), lines);
    const chat = { me: 'Ada', zone: SERVER_ZONE, groupId };
    await fakebook.accounts.imports.importNow(ids.ada, [{ path, name }], { chat });
  });

  const { reader, claims } = fakebook.groups.history;
  const ming = (await reader.names(ids.ming, groupId)).names.find(({ label }) => label === 'Ming');
  if (ming) await claims.claim(ids.ming, groupId, ming.id);
}
