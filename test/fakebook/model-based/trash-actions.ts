import type { Model, ModelPost } from './model.ts';

function setAside(model: Model, added: ModelPost) {
  added.formerPlace = { ...added, comments: added.comments.filter(({ isLeftBehind }) => !isLeftBehind) };
  model.keepPrivate(added);
}

/** In an album that came back for its owner alone, only their own additions stay. */
function fitToPrivateAlbum(model: Model, added: ModelPost) {
  const { album } = added;
  model.keepPrivate(added);
  if (added.author === album.author) added.album = album;
}

function bringBack(model: Model, added: ModelPost) {
  const { audience, owner, group, album, comments } = added.formerPlace;
  added.formerPlace = undefined;
  if (album.audience === 'me') {
    if (added.author === album.author) added.album = album;
  } else if (model.canSeePost(added.author, { ...added, audience, owner, group })) {
    Object.assign(added, { audience, owner, group, album });
    for (const comment of comments) comment.isLeftBehind = false;
  }
}

/** Whether an addition may return is judged by a job, so each of these waits for the jobs. */
const trashAction = (weight, needs) => ({
  weight,
  needs,
  refusal: () => false as const,
  async perform({ posts }, { post }, network) {
    await posts.trash.put(post.author, post.id);
    await network.settle();
  },
  apply(model: Model, { post }) {
    if (post.deleted || post.guests) return;
    Object.assign(post, { deleted: true, isTrashed: true, formerPlace: undefined });
    for (const added of model.posts) if (added.album === post && !added.deleted) setAside(model, added);
  },
});

export const trashActions = {
  trashPost: trashAction(2, 'post'),
  trashAlbum: trashAction(1, 'album'),
  restore: {
    weight: 5,
    needs: 'deleted' as const,
    refusal: (_, { post }) => !post.isTrashed && ('NotFound' as const),
    async perform({ posts }, { post }, network) {
      await posts.trash.restore(post.author, post.id);
      await network.settle();
    },
    apply(model: Model, { post }) {
      Object.assign(post, { deleted: false, isTrashed: false });
      if (post.album?.isTrashed) setAside(model, post);
      else if (post.album?.deleted) model.keepPrivate(post);
      else if (post.album?.audience === 'me') fitToPrivateAlbum(model, post);
      else if (!model.canSeePost(post.author, post)) model.keepPrivate(post);
      for (const added of model.posts) if (added.formerPlace?.album === post) bringBack(model, added);
    },
  },
};
