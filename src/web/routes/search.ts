import type { Fakebook } from '../../fakebook/fakebook.ts';
import { render } from '../render/page.ts';
import { renderFragment } from '../render/update.ts';
import { checkbox, cursorOf, fields, searchOf } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

/** Few enough that the posts below them are within reach on a phone. */
const PEOPLE_SHOWN_FIRST = 20;
const MOST_PEOPLE_SHOWN = 100;
const PEOPLE_SUGGESTED = 5;
const POSTS_SUGGESTED = 3;

const expandedQuery = fields({ people: checkbox });

export function searchRoutes(router: Router, { groups, profiles, search }: Fakebook): void {
  router.get('/search', async (req, res) => {
    const [viewer, cursor, query = ''] = [viewerOf(req), cursorOf(req), searchOf(req)];
    const isExpanded = expandedQuery(req.query).people;
    const shown = isExpanded ? MOST_PEOPLE_SHOWN : PEOPLE_SHOWN_FIRST;
    const wantsNames = !cursor && !query.includes('#');
    const [matches, matchingGroups, posts] = await Promise.all([
      wantsNames ? search.people.find(viewer, query, shown + 1) : [],
      wantsNames ? groups.reader.find(viewer, query) : [],
      search.posts.find(viewer, query, cursor),
    ]);
    const people = await profiles.withStandings(viewer, matches.slice(0, shown));
    render(res, 'search/index', {
      query,
      people,
      groups: matchingGroups,
      hasMore: matches.length > shown,
      isExpanded,
      posts,
    });
  });

  router.get('/search/suggestions', async (req, res) => {
    const [viewer, query = ''] = [viewerOf(req), searchOf(req)];
    const [people, posts] = await Promise.all([
      search.people.find(viewer, query, PEOPLE_SUGGESTED),
      search.posts.suggest(viewer, query),
    ]);
    renderFragment(res, 'search/options', {
      people,
      posts: posts.items.slice(0, POSTS_SUGGESTED),
    });
  });

  router.get('/search/mentions', async (req, res) => {
    const [viewer, query] = [viewerOf(req), searchOf(req)];
    const people = await (query
      ? search.people.find(viewer, query, PEOPLE_SUGGESTED + 1)
      : profiles.contacts(viewer));
    const others = people.filter(({ id }) => id !== viewer);
    renderFragment(res, 'search/options', { people: others.slice(0, PEOPLE_SUGGESTED), posts: [] });
  });
}
