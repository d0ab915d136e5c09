import { z } from 'zod';
import type { PostId } from '../../../fakebook/model/ids.ts';
import { sendEvents } from '../../send-events.ts';
import { endpoint } from '../endpoint.ts';
import { LIVE_EVENTS, presentLiveEvent } from '../resources/live-event.ts';
import { idInput } from '../schemas.ts';

export const liveEndpoints = [
  endpoint({
    name: 'streamEvents',
    method: 'get',
    path: '/live',
    tag: 'Notifications',
    summary: 'Hear of changes as they happen',
    description: LIVE_EVENTS,
    query: { posts: z.array(idInput<PostId>()).optional().describe('The ids of posts to watch.') },
    produces: 'text/event-stream',
    handle: ({ fakebook: { accounts, notifications }, me, tokenId, query, res }) =>
      sendEvents(res, ({ send, close }) =>
        notifications.live.open(me, () => accounts.tokens.isAlive(me, tokenId), query.posts ?? [], {
          send: (event) => send(presentLiveEvent(event)),
          close,
        }),
      ),
  }),
];
