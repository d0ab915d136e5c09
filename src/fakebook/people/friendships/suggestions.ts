import { type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import { importKeys } from '../../storage/keys.ts';
import type { PersonWithStanding, Profiles } from './profiles.ts';

/** Candidates come from a sample, which bounds the work. Their counts of mutual friends are exact. */
const FRIENDS_SAMPLED = 200;
const CANDIDATES = 60;

/** For a member with many friends, the ranking is worth keeping for a while. */
const KEPT_FROM_FRIENDS = 50;
const KEPT_SECONDS = 60 * 60;

type Ranking = [id: MemberId, mutualCount: number, wasFriend?: boolean][];

export interface Suggestion extends PersonWithStanding {
  mutualCount: number;
  /** Their name is among the friends in an archive that the viewer imported. */
  wasFriend: boolean;
}

const mostFirst = (a: Ranking[0], b: Ranking[0]): number =>
  Number(b[2] ?? false) - Number(a[2] ?? false) || b[1] - a[1] || a[0] - b[0];

/** People you may know. */
export class Suggestions {
  constructor(
    private readonly core: Core,
    private readonly profiles: Profiles,
  ) {}

  /**
   * Friends from an imported archive, then friends of friends, most mutual friends first. Someone with no
   * friends yet is shown the first members.
   */
  async list(viewerId: MemberId, count = 10): Promise<Suggestion[]> {
    const { store, people } = this.core;
    const kept = await store.redis.get(store.keys.suggestions(viewerId));
    const ranked = kept ? (JSON.parse(kept) as Ranking) : await this.rank(viewerId);
    const ranking = new Map(
      ranked.map(([id, mutualCount, wasFriend = false]) => [id, { mutualCount, wasFriend }]),
    );
    const ids = [...ranking.keys()];
    const shown = (await people.around(viewerId, ids)).persons(ids).slice(0, count * 2);
    return (await this.profiles.withStandings(viewerId, shown))
      .filter((person) => person.standing === 'stranger')
      .slice(0, count)
      .map((person) => ({ ...person, mutualCount: 0, wasFriend: false, ...ranking.get(person.id) }));
  }

  async dismiss(viewerId: MemberId, id: MemberId): Promise<void> {
    const { store, people } = this.core;
    await people.get(viewerId, id);
    await store.atomically((multi) =>
      multi.sadd(store.keys.dismissed(viewerId), id).del(store.keys.suggestions(viewerId)),
    );
  }

  private async rank(viewerId: MemberId): Promise<Ranking> {
    const { redis, keys } = this.core.store;
    const [friends, names, ...others] = await Promise.all([
      redis.smembers(keys.friends(viewerId)),
      redis.smembers(importKeys(this.core.store, viewerId).friends),
      redis.smembers(keys.dismissed(viewerId)),
      redis.zrange(keys.requestsSent(viewerId), '0', '-1'),
    ]);
    const excluded = new Set([String(viewerId), ...friends, ...others.flat()]);
    const tally = new Map<MemberId, number>();
    for (const id of await this.candidates(viewerId, friends.length)) {
      if (!excluded.has(id)) tally.set(Number(id) as MemberId, (tally.get(Number(id) as MemberId) ?? 0) + 1);
    }

    const named = names.length > 0 ? await redis.sunion(names.map((name) => keys.fullName(name))) : [];
    const former = new Set(toIds<MemberId>(named.filter((id) => !excluded.has(id))));
    for (const id of former) tally.set(id, tally.get(id) ?? 0);

    const ranking: Ranking = await Promise.all(
      [...tally]
        .map(([id, count]): Ranking[0] => [id, count, former.has(id)])
        .sort(mostFirst)
        .slice(0, CANDIDATES)
        .map(async ([id]) => [
          id,
          (await redis.sinter(keys.friends(viewerId), keys.friends(id))).length,
          former.has(id),
        ]),
    );
    ranking.sort(mostFirst);
    if (friends.length + names.length >= KEPT_FROM_FRIENDS) {
      await redis.set(keys.suggestions(viewerId), JSON.stringify(ranking), 'EX', KEPT_SECONDS);
    }
    return ranking;
  }

  /** Each is listed once for every sampled friend who knows them. */
  private async candidates(viewerId: MemberId, friendCount: number): Promise<string[]> {
    const { redis, keys } = this.core.store;
    if (friendCount === 0) return redis.zrange(keys.members, '0', String(CANDIDATES));
    const sample = (id: MemberId) => redis.srandmember(keys.friends(id), FRIENDS_SAMPLED);
    return (await Promise.all(toIds<MemberId>(await sample(viewerId)).map(sample))).flat();
  }
}
