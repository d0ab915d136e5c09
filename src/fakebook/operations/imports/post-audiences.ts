import { hasFixedAudience } from '../../content/posts/placement.ts';
import type { PostRecords } from '../../content/posts/records.ts';
import { keptPrivate } from '../../model/album.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Audience, Post } from '../../model/post.ts';
import { loadPost } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';
import { withRun } from './brought-by.ts';
import { paragraphs } from './formats/values.ts';
import type { LoggedPost, PostLog } from './post-log.ts';
import type { Run } from './run.ts';

const WIDENING: Post['audience'][] = ['group', 'me', 'friends', 'members'];

export const narrower = <Kind extends Post['audience']>(a: Kind, b: Kind = a): Kind =>
  WIDENING.indexOf(a) <= WIDENING.indexOf(b) ? a : b;

const shownTo = (audience: Post['audience'], post: Post): Post =>
  audience === post.audience ? post : { ...post, audience };

/** The audience that the member gave a post by hand. A log entry with no `applied` cannot rule that out. */
function chosenFor(post: Post, { applied, chosen }: LoggedPost): Post['audience'] | undefined {
  if (hasFixedAudience(post)) return undefined;
  return post.audience === applied ? chosen : post.audience;
}

/** Changes who sees posts that are already imported. */
export class PostAudiences {
  constructor(
    private readonly store: Store,
    private readonly records: PostRecords,
    private readonly postLog: PostLog,
  ) {}

  async setAll(memberId: MemberId, audience: Audience, step: () => Promise<void>): Promise<void> {
    // Albums go first: a post in one can be no wider than it is.
    for (const isAlbum of [true, false]) {
      for await (const [key, logged] of this.postLog.all(memberId)) {
        await step();
        if (Boolean((await loadPost(this.store, logged.id))?.album) === isAlbum)
          await this.changeAudience(memberId, key, logged, audience);
      }
    }
  }

  /** Notes that this import has the post too. One that an earlier release took for the member's own becomes Only me. */
  async share(
    run: Run,
    key: string,
    earlier: LoggedPost,
    { widest, writtenIn }: { widest?: Audience; writtenIn?: string },
  ): Promise<LoggedPost> {
    let logged = withRun(earlier, run.id);
    if (widest === 'me' && earlier.widest !== 'me') {
      const change = (latest: Post): Post => {
        const isSaid = !writtenIn || latest.text.includes(writtenIn);
        return {
          ...keptPrivate(latest),
          formerPlace: undefined,
          text: isSaid ? latest.text : paragraphs([latest.text, writtenIn]),
        };
      };
      (await this.records.revise(logged.id, change)) ??
        (await this.records.revise(logged.id, change, 'trashed'));
      logged = { ...logged, widest, applied: 'me', chosen: undefined };
    }
    if (logged !== earlier) await this.postLog.set(run.memberId, key, logged);
    return logged;
  }

  /** Never wider than the post was where it came from, nor than the member has made it here. What is deleted only narrows. */
  private async changeAudience(
    memberId: MemberId,
    key: string,
    logged: LoggedPost,
    audience: Audience,
  ): Promise<Post | undefined> {
    let chosen: LoggedPost['chosen'];
    const change = (latest: Post): Post => {
      chosen = chosenFor(latest, logged);
      const wanted = narrower(narrower(audience, logged.widest), chosen);
      const isDeleted = 'trashedAt' in latest || latest.formerPlace;
      return shownTo(isDeleted ? narrower(wanted, latest.audience) : wanted, latest);
    };
    const post =
      (await this.records.revise(logged.id, change)) ??
      (await this.records.revise(logged.id, change, 'trashed'));
    if (post) await this.postLog.set(memberId, key, { ...logged, applied: post.audience, chosen });
    return post;
  }
}
