import { plainText } from '../../../../platform/text/marks.ts';
import { type Snippet, snippetOf } from '../../../../platform/text/snippet.ts';
import { type Candidate, findLines, type Source } from '../../../delivery/search/line-index.ts';
import { matches, type Query, queryOf, type SearchFilters } from '../../../delivery/search/query.ts';
import { unlessRefused } from '../../../model/errors.ts';
import type { GroupRef } from '../../../model/group.ts';
import type { MemberId } from '../../../model/ids.ts';
import type { Core } from '../../../storage/core.ts';
import { fillPage, type Page } from '../../../storage/paging.ts';
import { joinedGroupIds } from '../../../storage/records/groups.ts';
import { type MessageView, Sight } from './sight.ts';

export type HistoryHit = MessageView & { group: GroupRef; snippet: Snippet };

type HistorySource = Source & { sight: Sight };

/** Finding messages in the histories of a member's groups. No index has a phone number, so none can be found. */
export class HistorySearch {
  constructor(private readonly core: Core) {}

  /** Those with every word of the query, newest first. */
  async find(
    viewerId: MemberId,
    typed: string,
    cursor?: string,
    filters?: SearchFilters,
  ): Promise<Page<HistoryHit>> {
    const query = queryOf(typed, filters);
    const sources = query.terms.length > 0 ? await this.sourcesFor(viewerId, query) : [];
    if (sources.length === 0) return { items: [] };
    // The index does not know who has confirmed a message.
    const byAnyone = { ...query, authorId: undefined };
    return fillPage(
      cursor,
      (after, count) => findLines(this.core.store, sources, byAnyone, { after, count }),
      (candidates) => Promise.all(candidates.map((candidate) => judge(query, candidate))),
    );
  }

  private async sourcesFor(viewerId: MemberId, { groupId }: Query): Promise<HistorySource[]> {
    const { store } = this.core;
    const sources = (groupId ? [groupId] : await joinedGroupIds(store, viewerId)).map(async (id) => {
      const key = store.keys.groupHistory(id, 'words');
      if (!(await store.redis.exists(key))) return [];
      const sight = await Sight.of(this.core, viewerId, id).catch(unlessRefused);
      return sight?.imports().length ? [{ key, sight }] : [];
    });
    return (await Promise.all(sources)).flat();
  }
}

async function judge(
  query: Query,
  { source: { sight }, owner }: Candidate<HistorySource>,
): Promise<HistoryHit | undefined> {
  const message = await sight.message(owner);
  if (!message) return undefined;
  const [text, { group }] = [plainText(message), sight];
  if (!matches(query, { text, at: message.at, authorId: message.person?.id, groupId: group.id }))
    return undefined;
  return { ...message, group, snippet: snippetOf(text, query.terms) };
}
