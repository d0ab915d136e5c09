import { addCommentCall, addCommentScript } from '../../content/comments/thread.ts';
import {
  appendCall,
  markSeenCall,
  markSeenScript,
  openDirect,
  sendMessageScript,
} from '../../content/messages/conversation.ts';
import { reactCall, reactScript } from '../../content/reactions/reactions.ts';
import type { CommentId, MemberId, PostId } from '../../model/ids.ts';
import type { Audience, Post } from '../../model/post.ts';
import type { Passwords } from '../../people/accounts/passwords.ts';
import { changeFriendshipScript, friendshipCall } from '../../people/friendships/friendships.ts';
import type { Store } from '../../storage/store.ts';
import { addAccount, holdersOf } from './accounts.ts';
import { type ClassicEntry, parseEntry, parseStatus } from './entries.ts';
import { ImportLog } from './import-log.ts';
import type { ClassicAccount, ClassicSource } from './source.ts';

type Kind = 'account' | 'friendship' | 'request' | 'post' | 'comment' | 'like' | 'message';

/** Copies a classic database's records. `Fakebook.rebuild` afterwards makes the indexes. Nobody is notified. */
export class ClassicImport {
  /** What this run added. */
  readonly added: Record<Kind, number> = {
    account: 0,
    friendship: 0,
    request: 0,
    post: 0,
    comment: 0,
    like: 0,
    message: 0,
  };

  private readonly importLog: ImportLog;
  private readonly ids = new Map<number, MemberId>();

  constructor(
    private readonly store: Store,
    private readonly passwords: Passwords,
    private readonly source: ClassicSource,
    /** Hears at once of everything that is changed or left out: a later run will not say it again. */
    private readonly note: (sentence: string) => void,
  ) {
    this.importLog = new ImportLog(store);
  }

  async addAccounts(accounts: ClassicAccount[], onProgress: (done: number) => void): Promise<void> {
    const holders = holdersOf(accounts);
    for (const account of accounts) {
      const id = await this.once<MemberId>(
        'account',
        [account.id, account.email],
        this.store.keys.nextMemberId,
        async (id) => {
          for (const sentence of await addAccount(
            this.store,
            this.passwords,
            id,
            account,
            holders.has(account),
          ))
            this.note(sentence);
        },
      );
      // Someone who has been erased since an earlier run stays so.
      if (await this.store.redis.exists(this.store.keys.account(id))) this.ids.set(account.id, id);
      onProgress(this.ids.size);
    }
  }

  async addContent(onProgress: (done: number) => void): Promise<void> {
    const lastPostId = await this.source.lastPostId();
    for (const [index, [classicId, id]] of [...this.ids].entries()) {
      await this.addFriends(classicId, id);
      for (const line of await this.source.statuses(classicId)) {
        const status = parseStatus(line, classicId, lastPostId);
        if (status) await this.addPost(id, status, 'members');
        else this.note(`A post of classic account ${classicId} is empty or unreadable.`);
      }
      onProgress(index + 1);
    }
    await this.addMessages();
  }

  private once<Id extends number>(
    kind: Kind,
    what: unknown[],
    counter: string | undefined,
    write: (id: Id, name: string) => Promise<unknown>,
  ): Promise<Id> {
    return this.importLog.once<Id>([kind, ...what], counter, async (id, name) => {
      await write(id, name);
      this.added[kind]++;
    });
  }

  private member(classicId: number, what: string): MemberId | undefined {
    if (!this.ids.has(classicId))
      this.note(`${what} is from classic account ${classicId}, which does not exist.`);
    return this.ids.get(classicId);
  }

  private async addFriends(classicId: number, id: MemberId): Promise<void> {
    const change = (kind: Kind, from: MemberId, to: MemberId) =>
      this.once(kind, [from, to], undefined, async () => {
        const outcome = await this.store.run(
          changeFriendshipScript,
          friendshipCall(this.store, kind === 'request' ? 'request' : 'befriend', from, to),
        );
        if (outcome.endsWith('Limit'))
          this.note(`Members ${from} and ${to} are not friends: one has reached the limit.`);
      });

    for (const friendId of await this.source.friends(classicId)) {
      const other = this.member(friendId, 'A friendship');
      if (!other || other === id) continue;
      if ((await this.source.friends(friendId)).includes(classicId)) {
        if (classicId < friendId) await change('friendship', id, other);
        continue;
      }
      this.note(`Only classic account ${classicId} lists ${friendId} as a friend, so that became a request.`);
      await change('request', id, other);
    }
    for (const askerId of await this.source.requests(classicId)) {
      const asker = this.member(askerId, 'A friend request');
      if (asker && asker !== id) await change('request', asker, id);
    }
  }

  private async addPost(
    authorId: MemberId,
    { text, at, postId: classicId }: ClassicEntry,
    audience: Audience,
  ): Promise<void> {
    const { store, source } = this;
    const postId = await this.once<PostId>(
      'post',
      [authorId, classicId, text, at],
      store.keys.nextPostId,
      (id) => {
        const post: Post = { id, authorId, text, audience, publishedAt: at };
        return store.redis.set(store.keys.post(id), JSON.stringify(post), 'NX');
      },
    );
    if (classicId === undefined) return;

    for (const line of await source.comments(classicId)) {
      const entry = parseEntry(line);
      if (!entry) this.note(`A comment on classic post ${classicId} is empty or unreadable.`);
      const commenterId = entry && this.member(entry.authorId, 'A comment');
      if (!entry || !commenterId) continue;
      await this.once<CommentId>('comment', [postId, line], store.keys.nextCommentId, (id) =>
        store.run(
          addCommentScript,
          addCommentCall(store, { id, postId, authorId: commenterId, text: entry.text, writtenAt: entry.at }),
        ),
      );
    }
    for (const likerId of await source.likes(classicId)) {
      const liker = this.member(likerId, 'A like');
      if (liker)
        await this.once('like', [postId, liker], undefined, () =>
          store.run(reactScript, reactCall(store, postId, liker, 'like', at)),
        );
    }
  }

  /** Each message was kept with its recipient only, so a conversation is put together from two lists. */
  private async addMessages(): Promise<void> {
    const { store } = this;
    const messages: { senderId: MemberId; to: MemberId; text: string; sentAt: number }[] = [];
    for (const [classicId, to] of this.ids) {
      for (const line of await this.source.messages(classicId)) {
        const entry = parseEntry(line);
        if (!entry) this.note(`A message to classic account ${classicId} is empty or unreadable.`);
        const senderId = entry && this.member(entry.authorId, 'A message');
        if (!entry || !senderId) continue;
        if (senderId !== to) messages.push({ senderId, to, text: entry.text, sentAt: entry.at });
        else {
          this.note(`A message from classic account ${classicId} to itself became a private post.`);
          await this.addPost(to, entry, 'me');
        }
      }
    }
    for (const { to, ...message } of messages.sort((a, b) => a.sentAt - b.sentAt)) {
      await this.once('message', [to, message], undefined, async (_id, name) => {
        const id = await openDirect(store, message.senderId, to);
        const number = await store.run(sendMessageScript, appendCall(store, id, message, name));
        await store.redis.sadd(store.keys.touchedConversations(message.senderId), id);
        await store.run(markSeenScript, markSeenCall(store, id, to, number || 0));
      });
    }
  }
}
