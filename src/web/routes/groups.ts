import type { Fakebook } from '../../fakebook/fakebook.ts';
import { form, type Handler } from '../forms.ts';
import { photosOf } from '../middleware/uploads.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { cursorOf, fields, groupId, optional, postId, text } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const groupForm = fields({ name: text, about: optional, privacy: optional, submission: optional });

export function groupRoutes(router: Router, { groups, posts }: Fakebook): void {
  const showNew: Handler = (_req, res) => render(res, 'groups/new', {});

  const showSettings: Handler = async (req, res) => {
    await groups.managedBy(viewerOf(req), groupId(req));
    render(res, 'groups/edit', { group: await groups.reader.get(viewerOf(req), groupId(req)) });
  };

  router.get('/groups', async (req, res) => {
    const [mine, others] = await Promise.all([
      groups.reader.mine(viewerOf(req)),
      groups.reader.others(viewerOf(req), cursorOf(req)),
    ]);
    render(res, 'groups/index', { mine, others });
  });

  router.get('/groups/new', showNew);

  router.post(
    '/groups',
    form(
      async (req, res) =>
        res.redirect(303, paths.group(await groups.create(viewerOf(req), groupForm(req.body)))),
      showNew,
    ),
  );

  router.get('/groups/:group', async (req, res) => {
    const [viewer, id, cursor] = [viewerOf(req), groupId(req), cursorOf(req)];
    const [group, announcements, pinned, latest] = await Promise.all([
      groups.reader.get(viewer, id),
      posts.announcements.pinned(viewer, id),
      groups.reader.pinned(viewer, id),
      groups.reader.posts(viewer, id, 'posts', cursor),
    ]);
    render(res, 'groups/show', { group, announcements, pinned, posts: latest });
  });

  router.get('/groups/:group/photos', async (req, res) => {
    const [viewer, id, cursor] = [viewerOf(req), groupId(req), cursorOf(req)];
    const [group, albums, photos] = await Promise.all([
      groups.reader.get(viewer, id),
      groups.reader.posts(viewer, id, 'albums'),
      groups.reader.posts(viewer, id, 'photos', cursor),
    ]);
    render(res, 'groups/photos', { group, albums, posts: photos });
  });

  router.get('/groups/:group/files', async (req, res) => {
    const [group, files] = await Promise.all([
      groups.reader.get(viewerOf(req), groupId(req)),
      groups.reader.posts(viewerOf(req), groupId(req), 'files', cursorOf(req)),
    ]);
    render(res, 'groups/files', { group, posts: files });
  });

  router.get('/groups/:group/edit', showSettings);

  router.post(
    '/groups/:group/edit',
    form(async (req, res) => {
      await groups.edit(viewerOf(req), groupId(req), groupForm(req.body));
      res.redirect(303, paths.group(groupId(req)));
    }, showSettings),
  );

  router.post(
    '/groups/:group/cover',
    form(async (req, res) => {
      await groups.setCover(viewerOf(req), groupId(req), photosOf(req)[0]);
      res.redirect(303, paths.group(groupId(req)));
    }, showSettings),
  );

  router.get('/groups/:group/delete', async (req, res) => {
    render(res, 'groups/delete', { group: await groups.managedBy(viewerOf(req), groupId(req)) });
  });

  router.post('/groups/:group/delete', async (req, res) => {
    await groups.delete(viewerOf(req), groupId(req));
    res.redirect(303, '/groups');
  });

  for (const action of ['pin', 'unpin']) {
    router.post(`/posts/:post/${action}`, async (req, res) => {
      res.redirect(303, paths.group(await groups.pin(viewerOf(req), postId(req), action === 'pin')));
    });
  }
}
