import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { GroupId } from '../../fakebook/model/ids.ts';
import { form, type Handler } from '../forms.ts';
import { attachmentsIn } from '../middleware/uploads.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import {
  cursorOf,
  fields,
  format,
  optional,
  optionalId,
  postId,
  targetGroupOf,
  text,
  textBesidePhotos,
} from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { disposition } from '../send-copy.ts';
import { sendStream } from '../send-file.ts';

const albumForm = fields({
  title: text,
  format,
  text: textBesidePhotos,
  audience: optional,
  group: optionalId<GroupId>(),
  submission: optional,
});
const additionForm = fields({ text: textBesidePhotos, format, submission: optional });

export function albumRoutes(router: Router, { groups, posts }: Fakebook): void {
  const showNew: Handler = async (req, res) => {
    const id = targetGroupOf(req);
    render(res, 'albums/new', { group: id && (await groups.reader.get(viewerOf(req), id)) });
  };

  const showAlbum: Handler = async (req, res) => {
    render(
      res,
      'albums/show',
      await posts.collections.albumInOrder(viewerOf(req), postId(req), cursorOf(req)),
    );
  };

  router.get('/albums', async (req, res) => {
    render(res, 'albums/index', { albums: await posts.collections.albums(viewerOf(req), cursorOf(req)) });
  });

  router.get('/albums/new', showNew);

  router.post(
    '/albums/new',
    form(async (req, res) => {
      const { title: albumTitle, group: groupId, ...draft } = albumForm(req.body);
      const { id } = await posts.publish(viewerOf(req), {
        ...draft,
        albumTitle,
        groupId,
        photos: attachmentsIn(req),
      });
      res.redirect(303, paths.album(id));
    }, showNew),
  );

  router.get('/albums/:post', showAlbum);

  router.get('/albums/:post/download', async (req, res) => {
    const { name, content } = await posts.collections.albumZip(viewerOf(req), postId(req));
    res.type('zip').set({ 'Content-Disposition': disposition(name), 'Cache-Control': 'private, no-store' });
    await sendStream(res, content);
  });

  router.post(
    '/albums/:post',
    form(async (req, res) => {
      await posts.publish(viewerOf(req), {
        ...additionForm(req.body),
        albumId: postId(req),
        photos: attachmentsIn(req),
      });
      res.redirect(303, paths.album(postId(req)));
    }, showAlbum),
  );
}
