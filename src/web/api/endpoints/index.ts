import type { Endpoint } from '../endpoint.ts';
import { adminEndpoints } from './admin.ts';
import { albumEndpoints } from './albums.ts';
import { commentEndpoints } from './comments.ts';
import { conversationEndpoints } from './conversations.ts';
import { eventEndpoints } from './events.ts';
import { feedEndpoints } from './feed.ts';
import { friendEndpoints } from './friends.ts';
import { groupEndpoints } from './groups.ts';
import { liveEndpoints } from './live.ts';
import { meEndpoints } from './me.ts';
import { mediaEndpoints } from './media.ts';
import { memberEndpoints } from './members.ts';
import { messageEndpoints } from './messages.ts';
import { notificationEndpoints } from './notifications.ts';
import { postEndpoints } from './posts.ts';
import { reactionEndpoints } from './reactions.ts';
import { searchEndpoints } from './search.ts';

/** In the order of the reference. The first match answers. */
export const endpoints: Endpoint[] = [
  ...meEndpoints,
  ...memberEndpoints,
  ...friendEndpoints,
  ...feedEndpoints,
  ...postEndpoints,
  ...commentEndpoints,
  ...reactionEndpoints,
  ...albumEndpoints,
  ...conversationEndpoints,
  ...messageEndpoints,
  ...groupEndpoints,
  ...eventEndpoints,
  ...notificationEndpoints,
  ...liveEndpoints,
  ...searchEndpoints,
  ...mediaEndpoints,
  ...adminEndpoints,
];
