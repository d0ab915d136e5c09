import { posix } from 'node:path';
import type { Archive, Entry } from '../archive.ts';
import { unmarked } from './content.ts';
import { headerOf } from './headers.ts';
import { DamagedText, linesOf } from './lines.ts';

/** Someone may have typed a title above the first message. */
const OPENING_LINES = 20;
const MOST_CANDIDATES = 50;

const WITH = 'with|mit|con|com|avec|met|med|amb|cu|dengan|z|s|с|з|με|עם|مع';
/** How exports are named, once any underscores are spaces again. */
const FILE_NAMES = [
  /^WhatsApp Chat - (.+)$/i,
  new RegExp(`^.{0,20}?(?:WhatsApp|واتساب).{0,14}? (?:${WITH}) (.+)$`, 'iu'),
  /^与(.+)的 ?WhatsApp/,
  /^(.+?)(?: ile | के साथ |との ?|님과의 )WhatsApp/,
  /^.{0,20}WhatsApp.{0,14}?(?: -|:) (.+)$/i,
];

/** Without its ending, and the number that a second download gets. */
const stemOf = (name: string): string =>
  unmarked(name)
    .replace(/\.(?:txt|zip)$/i, '')
    .replace(/ ?\(\d{1,2}\)$/, '');

function chatNameIn(fileName: string): string | undefined {
  const stem = stemOf(fileName);
  const spaced = stem.includes(' ') ? stem : stem.replaceAll('_', ' ');
  return FILE_NAMES.map((pattern) => pattern.exec(spaced)?.[1]).find(Boolean);
}

async function opensAsChat(entry: Entry): Promise<boolean> {
  const opening: string[] = [];
  try {
    for await (const lines of linesOf(entry)) {
      opening.push(...lines.slice(0, OPENING_LINES));
      if (opening.length >= OPENING_LINES) break;
    }
  } catch (error) {
    if (!(error instanceof DamagedText)) throw error;
  }
  return opening.some((line) => headerOf(line));
}

export interface ChatFile {
  entry: Entry;
  /** The chat's name, if the file or its zip still has the name that WhatsApp gave it. */
  name?: string;
  /** Where the archive would have an attachment. */
  pathOf(file: string): string;
  has(file: string): boolean;
  /** Whether another chat was uploaded with it. */
  isOneOfMany: boolean;
}

/** Other text files, and even other chats, may be among a chat's attachments. */
export async function findChat(archive: Archive): Promise<ChatFile | undefined> {
  const { entries, partNames } = archive;
  const partOf = (entry: Entry) => partNames[entry.part] ?? '';
  const rank = (entry: Entry) =>
    [
      /^_chat\b/i.test(entry.name),
      stemOf(entry.name) === stemOf(partOf(entry)),
      chatNameIn(entry.name),
      true,
    ].findIndex(Boolean);
  const candidates = entries
    .filter((entry) => /^(?:[^/]+\/){0,2}[^/]+\.txt$/.test(entry.path) || entry.name === partOf(entry))
    .sort((one, other) => rank(one) - rank(other) || other.bytes - one.bytes);
  for (const entry of candidates.slice(0, MOST_CANDIDATES)) {
    if (!(await opensAsChat(entry))) continue;
    const name = chatNameIn(entry.name) ?? chatNameIn(partOf(entry));
    const pathOf = (file: string) => posix.join(posix.dirname(entry.path), file);
    // A message that names the chat's own file must not bring the whole of it along.
    const has = (file: string) => (archive.find(pathOf(file)) ?? entry) !== entry;
    const isOneOfMany = candidates.some((other) => other.part !== entry.part && rank(other) < 3);
    return { entry, name, pathOf, has, isOneOfMany };
  }
  return undefined;
}
