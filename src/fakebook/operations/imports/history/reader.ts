import { startOf, yearsSince } from '../../../content/collections/years.ts';
import type { GroupRef } from '../../../model/group.ts';
import type { GroupId, MemberId } from '../../../model/ids.ts';
import type { Core } from '../../../storage/core.ts';
import type { HistoryRecords } from './records.ts';
import { type MessageView, type NameView, Sight } from './sight.ts';

/** Which page to read: the one around a message, a year's first, or one that a link names. By default, the last. */
export interface HistoryPlace {
  at?: string;
  year?: number;
  before?: number;
  zone?: string;
}

export interface NamesPage {
  group: GroupRef;
  imports: ReturnType<Sight['imports']>;
  names: NameView[];
}

export interface HistoryPage extends Omit<NamesPage, 'names'> {
  /** Oldest first. */
  messages: MessageView[];
  earlier?: number;
  later?: number;
  years: number[];
  hasClaimed: boolean;
}

/** Reading a group's history. */
export class HistoryReader {
  constructor(private readonly core: Core) {}

  async page(viewerId: MemberId, groupId: GroupId, place: HistoryPlace = {}): Promise<HistoryPage> {
    const sight = await Sight.of(this.core, viewerId, groupId);
    const { group, history } = sight;
    const imports = sight.imports();
    const hasClaimed = sight.names().some(({ isMine, canClaim }) => isMine && !canClaim);
    if (imports.length === 0) return { group, imports, hasClaimed, messages: [], years: [] };
    const [{ messages, earlier, later }, years] = await Promise.all([
      cursorOf(history, place).then((before) => history.log.page(before)),
      yearsOf(history, place.zone ?? 'UTC'),
    ]);
    const shown = (await sight.messages(messages)).filter((message) => message !== undefined);
    return { group, imports, hasClaimed, messages: shown, earlier, later, years };
  }

  async names(viewerId: MemberId, groupId: GroupId): Promise<NamesPage> {
    const sight = await Sight.of(this.core, viewerId, groupId);
    return { group: sight.group, imports: sight.imports(), names: sight.names() };
  }

  async name(viewerId: MemberId, groupId: GroupId, id: string): Promise<{ group: GroupRef; name: NameView }> {
    const sight = await Sight.of(this.core, viewerId, groupId);
    return { group: sight.group, name: sight.name(id) };
  }
}

async function cursorOf({ log }: HistoryRecords, { at, year, before, zone = 'UTC' }: HistoryPlace) {
  if (at) return log.cursorAround(at);
  return year ? log.cursorAt(await startOf(year, zone)) : before;
}

async function yearsOf({ log }: HistoryRecords, zone: string): Promise<number[]> {
  const years = await yearsSince((await log.span())[0] || Date.now(), zone);
  const counts = await Promise.all(years.map(({ from, until }) => log.countBetween(from, until - 1)));
  return years.flatMap(({ year }, index) => (counts[index] ? year : []));
}
