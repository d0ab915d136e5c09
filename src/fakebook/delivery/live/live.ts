import { NotFound } from '../../model/errors.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import type { Badges, Sessions } from '../../people/sessions.ts';
import type { Signal } from '../../storage/signals.ts';
import { eventFor, type LiveEvent, type Readers } from './events.ts';
import { Subscription } from './subscription.ts';

const HEARTBEAT_MS = 25_000;
const MOST_STREAMS_PER_MEMBER = 30;
const MOST_POSTS_WATCHED = 200;

/** The far end of a stream. */
export interface Listener {
  send(event: LiveEvent): void;
  close(): void;
}

/** What a stream lives by: a session's id, or a check that its API token still holds. */
type Login = string | (() => Promise<boolean>);

interface Stream {
  memberId: MemberId;
  login: Login;
  postIds: PostId[];
  listener: Listener;
  heartbeat: NodeJS.Timeout;
  /** The badges as last sent. */
  badges?: string;
}

class StreamsBy<Key> extends Map<Key, Set<Stream>> {
  add(key: Key, stream: Stream): void {
    this.set(key, (this.get(key) ?? new Set<Stream>()).add(stream));
  }

  remove(key: Key, stream: Stream): void {
    if (this.get(key)?.delete(stream) && this.get(key)?.size === 0) this.delete(key);
  }
}

/**
 * This process's open streams. Whenever one may have missed something it is closed, and its browser connects
 * again and catches up.
 */
export class Live {
  private readonly streams = new Set<Stream>();
  private readonly byMember = new StreamsBy<MemberId>();
  private readonly byPost = new StreamsBy<PostId>();
  private subscription?: Subscription;

  constructor(
    private readonly readers: Readers,
    private readonly sessions: Sessions,
  ) {}

  get count(): number {
    return this.streams.size;
  }

  /** Streams a member's events, with changes to these posts among them. Returns the way to stop. */
  async open(memberId: MemberId, login: Login, watched: PostId[], listener: Listener): Promise<() => void> {
    const subscription = this.subscribe();
    await subscription.ready;
    const postIds = watched.slice(0, MOST_POSTS_WATCHED);
    const heartbeat = setInterval(
      () => this.deliver(stream, async () => ({ kind: 'ping' })),
      HEARTBEAT_MS,
    ).unref();
    const stream: Stream = { memberId, login, postIds, listener, heartbeat };
    this.streams.add(stream);
    this.byMember.add(memberId, stream);
    for (const postId of postIds) this.byPost.add(postId, stream);

    const [oldest, ...others] = this.byMember.get(memberId) ?? [];
    if (oldest && others.length >= MOST_STREAMS_PER_MEMBER) this.drop(oldest);
    if (subscription !== this.subscription) this.drop(stream);
    await this.deliver(stream, () => this.greeting(stream));
    return () => this.drop(stream);
  }

  /** Ends every stream. */
  close(): void {
    this.subscription?.end();
  }

  private subscribe(): Subscription {
    this.subscription ??= new Subscription(
      this.readers.core.store,
      (signal) => this.route(signal),
      () => {
        this.subscription = undefined;
        for (const stream of this.streams) this.drop(stream);
      },
    );
    return this.subscription;
  }

  private route(signal: Signal): void {
    const groups =
      'to' in signal ? signal.to.map((id) => this.byMember.get(id)) : [this.byPost.get(signal.postId)];
    for (const group of groups) {
      for (const stream of group ?? []) this.deliver(stream, () => this.translate(stream, signal));
    }
  }

  private async translate(stream: Stream, signal: Signal): Promise<LiveEvent | undefined> {
    try {
      return await eventFor(this.readers, stream.memberId, signal);
    } catch (error) {
      if (!(error instanceof NotFound)) throw error;
      // It was sent to those who were in the conversation a moment ago.
      if (signal.kind === 'conversation')
        return { kind: 'conversation', conversationId: signal.conversationId };
      // A post that a member can no longer see is named once more, so that their page can drop it.
      if (signal.kind !== 'post' || !this.byPost.get(signal.postId)?.has(stream)) return undefined;
      this.byPost.remove(signal.postId, stream);
      return signal;
    }
  }

  private async greeting(stream: Stream): Promise<LiveEvent> {
    const { memberId, postIds } = stream;
    const [posts, times] = await Promise.all([
      this.readers.reader.getEach(memberId, postIds, { comments: 0, replies: 0 }),
      Promise.all(postIds.map((id) => this.readers.core.signals.lastChange(id))),
    ]);
    for (const [index, id] of postIds.entries()) if (!posts[index]) this.byPost.remove(id, stream);
    const changed = postIds.map((id, index) => [id, posts[index] ? times[index] : Number.MAX_SAFE_INTEGER]);
    return { kind: 'ready', memberId, changed: Object.fromEntries(changed) };
  }

  /** Every event is checked against the login, and brings the badges with it if they have changed. */
  private async deliver(stream: Stream, read: () => Promise<LiveEvent | undefined>): Promise<void> {
    try {
      const [badges, event] = await Promise.all([this.badgesWhileAlive(stream), read()]);
      if (!this.streams.has(stream)) return;
      if (!badges) {
        stream.listener.send({ kind: 'end' });
        return this.drop(stream);
      }
      if (event) stream.listener.send(event);
      if (stream.badges !== JSON.stringify(badges)) stream.listener.send({ kind: 'badges', badges });
      stream.badges = JSON.stringify(badges);
    } catch (error) {
      this.readers.core.log.debug({ err: error }, 'live stream dropped');
      this.drop(stream);
    }
  }

  private async badgesWhileAlive({ memberId, login }: Stream): Promise<Badges | undefined> {
    if (typeof login === 'string') return this.sessions.badgesWhileAlive(memberId, login);
    const [isAlive, badges] = await Promise.all([login(), this.sessions.badges(memberId)]);
    return isAlive ? badges : undefined;
  }

  private drop(stream: Stream): void {
    if (!this.streams.delete(stream)) return;
    clearInterval(stream.heartbeat);
    this.byMember.remove(stream.memberId, stream);
    for (const postId of stream.postIds) this.byPost.remove(postId, stream);
    stream.listener.close();
  }
}
