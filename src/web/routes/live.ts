import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { PostId } from '../../fakebook/model/ids.ts';
import { fields, idList } from '../request/input.ts';
import { sessionOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { sendEvents } from '../send-events.ts';

const liveQuery = fields({ posts: idList<PostId>() });

export function liveRoutes(router: Router, { notifications }: Fakebook): void {
  router.get('/live', async (req, res) => {
    const { id, account } = sessionOf(req);
    const { posts } = liveQuery(req.query);
    await sendEvents(res, (stream) => notifications.live.open(account.id, id, posts, stream));
  });
}
