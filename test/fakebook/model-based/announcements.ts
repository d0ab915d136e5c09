import type { Model, ModelPost } from './model.ts';

const canBeAnnounced = ({ audience }: ModelPost) => ['members', 'group'].includes(audience);
export const isAnnounced = (post: ModelPost) => Boolean(post.isAnnounced) && canBeAnnounced(post);

/** The first member is the admin, and runs every group. */
function refusalToMark(model: Model, actor: number, post: ModelPost) {
  if (!model.canReadPost(actor, post)) return 'NotFound';
  return actor === model.members[0] ? !canBeAnnounced(post) && 'Refusal' : 'Forbidden';
}

export const announcementActions = {
  announce: {
    weight: 4,
    needs: 'post',
    refusal: (model, { post }) => refusalToMark(model, 1, post),
    perform: ({ posts }, { post }) => posts.announcements.mark(1, post.id),
    apply: (_, { post }) => Object.assign(post, { isAnnounced: true }),
  },
  endAnnouncement: {
    weight: 2,
    needs: 'post',
    refusal: (model, { actor, post }) => refusalToMark(model, actor, post),
    perform: ({ posts }, { actor, post }) => posts.announcements.mark(actor, post.id, false),
    apply: (_, { post }) => Object.assign(post, { isAnnounced: false }),
  },
  confirmReading: {
    weight: 5,
    needs: 'post',
    refusal: (model, { actor, post }) =>
      model.canSeePost(actor, post) ? !isAnnounced(post) && 'Refusal' : 'NotFound',
    perform: ({ posts }, { actor, post }) => posts.announcements.confirm(actor, post.id),
    apply: (_, { actor, post }) => Object.assign(post, { readers: [...(post.readers ?? []), actor] }),
  },
} as const;

const ids = (items) => items.map(({ id }) => id).sort((a, b) => a - b);

export const announcementSight = {
  async actual({ posts: { announcements } }, viewer: number, model: Model) {
    const places = [undefined, ...ids(model.groups)];
    const pinned = (await Promise.all(places.map((id) => announcements.pinned(viewer, id)))).flat();
    const readersOf = (id) =>
      announcements.readers(viewer, id).then(
        ({ confirmed, awaited }) => [ids(confirmed), ids(awaited)],
        ({ name }) => name,
      );
    return {
      pinned: ids(pinned),
      confirmed: ids(pinned.filter(({ isConfirmed }) => isConfirmed)),
      readers: await Promise.all(ids(model.posts).map(readersOf)),
    };
  },

  expected(model: Model, viewer: number) {
    const standing = model.posts.filter((post) => !post.deleted && isAnnounced(post));
    const pinned = [undefined, ...model.groups]
      .flatMap((group) => standing.filter((post) => post.group === group).slice(-5))
      .filter((post) => model.canReadPost(viewer, post));
    function readersOf(post: ModelPost) {
      if (!model.canSeePost(viewer, post) || !isAnnounced(post)) return 'NotFound';
      if (viewer !== post.author) return 'Forbidden';
      const others = model.members.filter((id) => id !== viewer && model.canSeePost(id, post));
      return [true, false].map((has) => others.filter((id) => Boolean(post.readers?.includes(id)) === has));
    }
    return {
      pinned: ids(pinned),
      confirmed: ids(pinned.filter(({ readers }) => readers?.includes(viewer))),
      readers: model.posts.map(readersOf),
    };
  },
};
