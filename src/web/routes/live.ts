import type { Response } from 'express';
import type { Listener } from '../../fakebook/delivery/live/live.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { PostId } from '../../fakebook/model/ids.ts';
import { fields, idList } from '../request/input.ts';
import { sessionOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

/** A reader this far behind is cut off. It catches up when it connects again. */
const MOST_UNSENT_BYTES = 64 * 1024;

const HEADERS = {
  'Content-Type': 'text/event-stream; charset=utf-8',
  // These two keep compression and proxies from holding events back.
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
};

const liveQuery = fields({ posts: idList<PostId>() });

function eventStream(res: Response): Listener {
  return {
    send(event) {
      if (res.writableLength > MOST_UNSENT_BYTES) return void res.destroy();
      if (!res.headersSent) res.writeHead(200, HEADERS);
      res.write(`data: ${JSON.stringify(event)}\n\n`);
    },
    close: () => void (res.headersSent ? res : res.status(503)).end(),
  };
}

export function liveRoutes(router: Router, { notifications }: Fakebook): void {
  router.get('/live', async (req, res) => {
    const { id, account } = sessionOf(req);
    const stop = await notifications.live.open(account.id, id, liveQuery(req.query).posts, eventStream(res));
    if (res.closed) stop();
    else res.on('close', stop);
  });
}
