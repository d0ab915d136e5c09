import type { Endpoint } from '../endpoint.ts';
import { albumEndpoints } from './albums.ts';
import { commentEndpoints } from './comments.ts';
import { feedEndpoints } from './feed.ts';
import { meEndpoints } from './me.ts';
import { postEndpoints } from './posts.ts';
import { reactionEndpoints } from './reactions.ts';

/** In the order of the reference. The first match answers. */
export const endpoints: Endpoint[] = [
  ...meEndpoints,
  ...feedEndpoints,
  ...postEndpoints,
  ...commentEndpoints,
  ...reactionEndpoints,
  ...albumEndpoints,
];
