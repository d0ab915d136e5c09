import type { Request } from 'express';
import type { Draft } from '../../fakebook/content/posts/posts.ts';
import { PAGE_WINDOW } from '../../fakebook/content/posts/reader.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Forbidden, Refusal } from '../../fakebook/model/errors.ts';
import { isRole } from '../../fakebook/model/group.ts';
import type { CommentId, GroupId, MemberId } from '../../fakebook/model/ids.ts';
import type { Post } from '../../fakebook/model/post.ts';
import { localTime } from '../../platform/time/zones.ts';
import { form, type Handler } from '../forms.ts';
import { attachmentsIn } from '../middleware/uploads.ts';
import { paths } from '../paths.ts';
import { updateCard } from '../render/card.ts';
import { render } from '../render/page.ts';
import { renderUpdate } from '../render/update.ts';
import {
  checkbox,
  fields,
  format,
  idCursorOf,
  idList,
  list,
  optional,
  optionalId,
  postId,
  textBesidePhotos,
} from '../request/input.ts';
import { isInPlace } from '../request/turbo.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { timeIn, viewerZone } from '../time-zone.ts';

const picked = idList<MemberId>();
const postForm = fields({
  text: textBesidePhotos,
  format,
  announce: checkbox,
  audience: optional,
  wall: optionalId<MemberId>(),
  group: optionalId<GroupId>(),
  publishAt: optional,
  options: list,
  multiple: checkbox,
  closesAt: optional,
  picked,
  submission: optional,
});
const editForm = fields({
  text: optional,
  format,
  audience: optional,
  picked,
  photo: list,
  alt: list,
  remove: list,
  title: optional,
  publishAt: optional,
});

async function draftOf(req: Request): Promise<Draft> {
  const { wall, group, publishAt, options, multiple, closesAt, announce, ...draft } = postForm(req.body);
  const choices = options.flatMap((lines) => lines.split('\n')).filter((line) => line.trim());
  const poll = { options: choices, isMultiple: multiple, closesAt: await timeIn(req, closesAt, 'closesAt') };
  return {
    ...draft,
    isAnnouncement: announce,
    wallId: wall,
    groupId: group,
    attachments: attachmentsIn(req),
    poll: choices.length > 0 ? poll : undefined,
    publishAt: await timeIn(req, publishAt, 'publishAt'),
  };
}

function pageOf({ isScheduled, groupId, wallId }: Post): string {
  if (isScheduled) return '/scheduled';
  if (groupId) return paths.group(groupId);
  return wallId ? paths.member(wallId) : '/';
}

export function postRoutes(router: Router, { posts, system }: Fakebook): void {
  const showComposer: Handler = async (req, res) => {
    const [wallId, groupId] = [Number(req.body?.wall) as MemberId, Number(req.body?.group) as GroupId];
    const viewer = await system.people.around(
      viewerOf(req),
      wallId > 0 ? [wallId] : [],
      groupId > 0 ? [groupId] : [],
    );
    const wallOwner = viewer.isFriendOf(wallId) ? viewer.person(wallId) : undefined;
    const group = isRole(viewer.group(groupId)?.standing) ? viewer.group(groupId) : undefined;
    // The member may no longer post in that group or on that wall. An ordinary composer would reach other people.
    const hasLostDestination = req.body?.group ? !group : Boolean(req.body?.wall) && !wallOwner;
    render(res, 'posts/new', { wallOwner, group, hasLostDestination });
  };

  const showEditor: Handler = async (req, res) => {
    const post = await posts.reader.get(viewerOf(req), postId(req));
    if (!post.canEdit) throw new Forbidden({ code: 'not-yours' });
    render(res, 'posts/edit', {
      post,
      dueAt: post.isScheduled ? await localTime(post.publishedAt, viewerZone(req)) : undefined,
    });
  };

  router.post(
    '/posts',
    form(async (req, res) => {
      const post = await posts.publish(viewerOf(req), await draftOf(req));
      if (isInPlace(req) && !post.isScheduled)
        return renderUpdate(res, 'updates/published', {
          posts: await posts.reader.getEach(viewerOf(req), [post.id]),
        });
      res.redirect(303, `${pageOf(post)}#post-${post.id}`);
    }, showComposer),
  );

  router.get('/posts/:post', async (req, res) => {
    if (isInPlace(req)) return updateCard(posts.reader, req, res);
    const shown = { ...PAGE_WINDOW, beforeComment: idCursorOf<CommentId>(req), isOpen: true };
    render(res, 'posts/show', { post: await posts.reader.get(viewerOf(req), postId(req), shown), shown });
  });

  router.get('/posts/:post/edit', showEditor);

  router.post(
    '/posts/:post/edit',
    form(async (req, res) => {
      const { photo, alt, remove, title, publishAt, ...changes } = editForm(req.body);
      if (changes.text === undefined && !changes.audience && !publishAt)
        throw new Refusal({ code: 'missing-field', field: 'text' }, 'text');
      const alts = Object.fromEntries(photo.map((id, index) => [id, alt[index]]));
      await posts.edit(viewerOf(req), postId(req), {
        ...changes,
        alts,
        removedPhotoIds: remove,
        albumTitle: title,
        publishAt: await timeIn(req, publishAt, 'publishAt'),
      });
      res.redirect(303, paths.post(postId(req)));
    }, showEditor),
  );
}
