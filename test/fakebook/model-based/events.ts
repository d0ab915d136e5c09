import type { Action } from './actions.ts';

const onEvent = (model, { actor, post }) => !model.canSeePost(actor, post) && 'NotFound';
const mayBeInvited = (model, post, member) =>
  model.canSeeMember(post.author, member) && model.canSeePost(member, post);
const ANSWERS = { like: 'going', love: 'maybe', sad: 'no' };

export const eventActions: Record<string, Action> = {
  planEvent: {
    weight: 2,
    refusal: () => false,
    perform: (fakebook, { actor, text, audience }) =>
      fakebook.events.create(actor, { title: 'Trip', date: '2090-06-01', zone: 'UTC', text, audience }),
    // An event is also an album.
    apply: (model, { actor, text, audience }, id) =>
      model.posts.push({
        id,
        author: actor,
        owner: actor,
        text,
        audience,
        reactions: new Map(),
        comments: [],
        isAlbum: true,
        guests: new Map(),
      }),
  },
  inviteToEvent: {
    weight: 3,
    needs: 'event',
    refusal: (model, { other, post }) =>
      onEvent(model, { actor: post.author, post }) || (other === post.author && 'Refusal'),
    perform: (fakebook, { other, post }) => fakebook.events.guests.invite(post.author, post.id, [other]),
    apply(model, { other, post }) {
      if (mayBeInvited(model, post, other) && !post.guests.has(other)) post.guests.set(other, 'invited');
    },
  },
  answerEvent: {
    weight: 3,
    needs: 'event',
    refusal: onEvent,
    perform: (fakebook, { actor, post, reaction }) =>
      fakebook.events.answer(actor, post.id, ANSWERS[reaction]),
    apply: (_, { actor, post, reaction }) => post.guests.set(actor, ANSWERS[reaction]),
  },
};

export const eventsSight = {
  async actual({ events: { agenda } }, viewer) {
    const { items } = await agenda.nextOfEach(viewer);
    return Promise.all(
      items.map(async ({ post: { id } }) => {
        const { answer, isInvited, guests, post } = await agenda.get(viewer, id);
        return [
          id,
          answer ?? (isInvited ? 'invited' : undefined),
          guests.going.count,
          post.attendance.goingCount,
        ];
      }),
    );
  },
  expected: (model, viewer) =>
    model
      .postsSeenBy(viewer)
      .filter(({ guests }) => guests)
      .map(({ id, author, guests }) => {
        const all = new Map([[author, 'going'], ...guests]);
        const going = model.members.filter((member) => all.get(member) === 'going').length;
        return [id, all.get(viewer), going, going];
      }),
};
