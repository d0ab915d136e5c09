import { maskPhoneNumbers } from '../../../../platform/text/phone-numbers.ts';
import type { Attached } from '../../../model/attachment.ts';
import { Forbidden, NotFound } from '../../../model/errors.ts';
import { type GroupRef, isRole, isStaff } from '../../../model/group.ts';
import type { GroupId, MemberId } from '../../../model/ids.ts';
import type { Person } from '../../../model/person.ts';
import type { Place } from '../../../model/photo.ts';
import type { Viewer } from '../../../model/viewer.ts';
import { canSee, canSeeHistory } from '../../../model/visibility.ts';
import type { Core } from '../../../storage/core.ts';
import { loadPosts } from '../../../storage/records/posts.ts';
import { runsOf } from '../brought-by.ts';
import type { Keyed } from '../chats/chat-log.ts';
import type { MessageItem } from '../formats/items.ts';
import { type HistoryImport, type HistoryMessage, type HistoryRecords, recordsOf } from './records.ts';
import { type Claim, confirmedBy } from './rules.ts';

type Shown =
  'key' | 'from' | 'isMine' | 'text' | 'at' | 'format' | 'isSystem' | 'isEdited' | 'isDeleted' | 'omitted';

/** A message made ready for one viewer. Its `from` is a label. */
export interface MessageView extends Pick<MessageItem, Shown>, Attached {
  place?: Place;
  /** The member who has confirmed it. */
  person?: Person;
  isUnconfirmed: boolean;
  importer?: Person;
  /** The same for messages that can stand under one heading. */
  speaker: string;
  /** Named while the removal can be reversed, so that a wrong one is noticed. */
  remover?: Person;
  canRemove: boolean;
}

export interface NameView {
  id: string;
  label: string;
  count: number;
  isClaimed: boolean;
  claimant?: Person;
  isClaimantErased: boolean;
  isMine: boolean;
  canClaim: boolean;
  canRelease: boolean;
}

/** A group's history as one of its members may see it. Every reading, and every change by a member, starts here. */
export class Sight {
  private constructor(
    private readonly core: Core,
    private readonly viewer: Viewer,
    readonly group: GroupRef,
    readonly history: HistoryRecords,
    /** Those of a suspended or leaving importer are left out. */
    private readonly runs: Map<string, HistoryImport>,
    readonly claims: Map<string, Claim>,
  ) {}

  static async of(core: Core, viewerId: MemberId, groupId: GroupId): Promise<Sight> {
    const history = recordsOf(core, groupId);
    const [runs, claims] = await Promise.all([history.runs.all(), history.claims.all()]);
    const named = [
      ...[...runs.values()].map(({ importerId }) => importerId),
      ...[...claims.values()].map(({ memberId }) => memberId),
    ];
    const viewer = await core.people.around(viewerId, named, [groupId]);
    const group = viewer.group(groupId);
    if (!group) throw new NotFound();
    if (!isRole(group.standing)) throw new Forbidden({ code: 'group-members-only' });
    const open = [...runs].filter(
      ([, run]) => !run.isRemoved && canSeeHistory(viewer, groupId, run.importerId),
    );
    return new Sight(core, viewer, group, history, new Map(open), claims);
  }

  /** The earliest first. */
  imports(): { id: string; at: number; importer?: Person }[] {
    return [...this.runs]
      .map(([id, { at, importerId }]) => ({ id, at, importer: this.viewer.person(importerId) }))
      .sort((a, b) => a.at - b.at);
  }

  /** Those who wrote most come first. */
  names(): NameView[] {
    const ids = new Set([...this.runs.values()].flatMap(({ names }) => Object.keys(names)));
    return [...ids].map((id) => this.name(id)).sort((a, b) => b.count - a.count);
  }

  name(id: string): NameView {
    const runs = [...this.runs].filter(([, { names }]) => Object.hasOwn(names, id));
    const named = runs.find(([, run]) => run.importerId === this.viewer.id) ?? runs[0];
    if (!named) throw new NotFound();
    const claim = this.claims.get(id);
    const isMine = claim?.memberId === this.viewer.id;
    return {
      id,
      label: this.labelIn(named[1], id),
      count: runs.reduce((sum, [, { names }]) => sum + (names[id]?.count ?? 0), 0),
      isClaimed: Boolean(claim),
      claimant: claim && this.viewer.personIn(this.group.id, claim.memberId),
      isClaimantErased: Boolean(claim?.isErased),
      isMine,
      canClaim:
        !claim ||
        (isMine &&
          !confirmedBy(
            claim,
            runs.map(([runId]) => runId),
          )),
      canRelease: Boolean(claim) && (isMine || runs.some(([runId]) => this.oversees(runId))),
    };
  }

  /** Staff answer for all of the history, and an importer for what they brought. */
  oversees(runId: string): boolean {
    return isStaff(this.group.standing) || this.runs.get(runId)?.importerId === this.viewer.id;
  }

  async message(key: string): Promise<(MessageView & { nameId: string; runId: string }) | undefined> {
    const [logged] = await this.history.log.get([key]);
    const [view] = await this.messages(logged ? [{ ...logged, key }] : []);
    return logged && view && { ...view, nameId: logged.from, runId: logged.runId };
  }

  /** Two round trips for any number. Those that the viewer may not see are undefined. */
  async messages(logged: Keyed<HistoryMessage>[]): Promise<(MessageView | undefined)[]> {
    const { history, viewer } = this;
    const keys = logged.map(({ key }) => key);
    const [held, removals] = await Promise.all([history.posts.getEach(keys), history.removals.getEach(keys)]);
    const posts = await loadPosts(
      this.core.store,
      held.flatMap((one) => one?.id ?? []),
    );

    return logged.map((message, index): MessageView | undefined => {
      const { key, from: nameId, at, format, isSystem, isEdited, isDeleted, omitted } = message;
      const runId = runsOf(message).find((id) => this.runs.has(id)) ?? '';
      const [run, removal] = [this.runs.get(runId), removals[index]];
      if (!run || (removal && !removal.pending)) return undefined;
      const post = posts.find((one) => one.id === held[index]?.id && canSee(viewer, one));
      const claim = this.claims.get(nameId);
      // A later import may have brought its photo and caption.
      const senderId = confirmedBy(claim, [runId, held[index]?.runId ?? runId]);
      const person = senderId && viewer.person(senderId);
      const heading = {
        ...{ key, at, person, isSystem, from: this.labelIn(run, nameId), isMine: senderId === viewer.id },
        isUnconfirmed: !person,
        importer: viewer.person(post?.authorId ?? run.importerId),
        speaker: `${nameId} ${senderId ?? post?.authorId ?? run.importerId} ${Boolean(person)}`,
      };
      if (removal?.pending) {
        const remover = viewer.personIn(this.group.id, removal.pending.memberId);
        return { ...heading, text: '', isDeleted: true, remover, canRemove: false };
      }
      const hasLaterCaption = message.bare?.runs.includes(runId) && message.bare.text !== message.text;
      return {
        ...{ ...heading, format, isEdited, photos: post?.photos, files: post?.files },
        text: this.masked(hasLaterCaption ? this.runs.get(held[index]?.runId ?? '') : run, message.text),
        place: post && { kind: 'post', id: post.id },
        omitted,
        // Its post was deleted, and it has no words.
        isDeleted: isDeleted || (message.hasPost && !post && !message.text),
        canRemove: this.oversees(runId) || claim?.memberId === viewer.id,
      };
    });
  }

  private labelIn(run: HistoryImport, nameId: string): string {
    return this.masked(run, run.names[nameId]?.name ?? '');
  }

  private masked(run: HistoryImport | undefined, text: string): string {
    return run?.importerId === this.viewer.id ? text : maskPhoneNumbers(text);
  }
}
