import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { cursorOf, fields, optional } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { render } from '../render/page.ts';
import { renderFragment } from '../render/update.ts';

const PEOPLE_SHOWN = 100;
const PEOPLE_SUGGESTED = 5;
const POSTS_SUGGESTED = 3;

const searchQuery = fields({ q: optional });

export function searchRoutes({ peopleSearch, postSearch, profiles, groupReader }: Fakebook): Router {
  const router = Router();

  router.get('/search', async (req, res) => {
    const [viewer, cursor, { q: query = '' }] = [viewerOf(req), cursorOf(req), searchQuery(req.query)];
    const [matches, groups, posts] = await Promise.all([
      cursor || query.includes('#') ? [] : peopleSearch.find(viewer, query),
      cursor || query.includes('#') ? [] : groupReader.find(viewer, query),
      postSearch.find(viewer, query, cursor),
    ]);
    const people = await profiles.withStandings(viewer, matches.slice(0, PEOPLE_SHOWN));
    render(res, 'search/index', {
      query,
      people,
      groups,
      hasMore: matches.length > PEOPLE_SHOWN,
      posts,
      cursor,
    });
  });

  router.get('/search/suggestions', async (req, res) => {
    const [viewer, { q: query = '' }] = [viewerOf(req), searchQuery(req.query)];
    const [people, posts] = await Promise.all([
      peopleSearch.find(viewer, query),
      postSearch.suggest(viewer, query),
    ]);
    renderFragment(res, 'search/options', {
      people: people.slice(0, PEOPLE_SUGGESTED),
      posts: posts.items.slice(0, POSTS_SUGGESTED),
    });
  });

  router.get('/search/mentions', async (req, res) => {
    const [viewer, { q: query }] = [viewerOf(req), searchQuery(req.query)];
    const people = await (query ? peopleSearch.find(viewer, query) : profiles.allFriends(viewer));
    const others = people.filter(({ id }) => id !== viewer);
    renderFragment(res, 'search/options', { people: others.slice(0, PEOPLE_SUGGESTED), posts: [] });
  });

  return router;
}
