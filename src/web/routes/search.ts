import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { render } from '../render/page.ts';
import { renderFragment } from '../render/update.ts';
import { checkbox, cursorOf, fields, searchOf } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';

/** Few enough that the posts below them are within reach on a phone. */
const PEOPLE_SHOWN_FIRST = 20;
const MOST_PEOPLE_SHOWN = 100;
const PEOPLE_SUGGESTED = 5;
const POSTS_SUGGESTED = 3;

const expandedQuery = fields({ people: checkbox });

export function searchRoutes(fakebook: Fakebook): Router {
  const { profiles } = fakebook;
  const { people: peopleSearch, posts: postSearch } = fakebook.search;
  const { reader: groupReader } = fakebook.groups;
  const router = Router();

  router.get('/search', async (req, res) => {
    const [viewer, cursor, query = ''] = [viewerOf(req), cursorOf(req), searchOf(req)];
    const isExpanded = expandedQuery(req.query).people;
    const shown = isExpanded ? MOST_PEOPLE_SHOWN : PEOPLE_SHOWN_FIRST;
    const wantsNames = !cursor && !query.includes('#');
    const [matches, groups, posts] = await Promise.all([
      wantsNames ? peopleSearch.find(viewer, query, shown + 1) : [],
      wantsNames ? groupReader.find(viewer, query) : [],
      postSearch.find(viewer, query, cursor),
    ]);
    const people = await profiles.withStandings(viewer, matches.slice(0, shown));
    render(res, 'search/index', {
      query,
      people,
      groups,
      hasMore: matches.length > shown,
      isExpanded,
      posts,
    });
  });

  router.get('/search/suggestions', async (req, res) => {
    const [viewer, query = ''] = [viewerOf(req), searchOf(req)];
    const [people, posts] = await Promise.all([
      peopleSearch.find(viewer, query, PEOPLE_SUGGESTED),
      postSearch.suggest(viewer, query),
    ]);
    renderFragment(res, 'search/options', {
      people,
      posts: posts.items.slice(0, POSTS_SUGGESTED),
    });
  });

  router.get('/search/mentions', async (req, res) => {
    const [viewer, query] = [viewerOf(req), searchOf(req)];
    const people = await (query
      ? peopleSearch.find(viewer, query, PEOPLE_SUGGESTED + 1)
      : profiles.allFriends(viewer));
    const others = people.filter(({ id }) => id !== viewer);
    renderFragment(res, 'search/options', { people: others.slice(0, PEOPLE_SUGGESTED), posts: [] });
  });

  return router;
}
