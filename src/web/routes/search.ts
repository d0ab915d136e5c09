import type { Request } from 'express';
import { hasFilters } from '../../fakebook/delivery/search/query.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { Refusal } from '../../fakebook/model/errors.ts';
import { isRole } from '../../fakebook/model/group.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { statusOf } from '../forms.ts';
import { render } from '../render/page.ts';
import { renderFragment } from '../render/update.ts';
import type { SearchViews } from '../render/view-data/search.ts';
import { cursorOf, searchOf } from '../request/input.ts';
import { filtersOf, type SearchForm, searchFormOf } from '../request/search-form.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { viewerZone } from '../time-zone.ts';

/** Few enough that the posts below them are within reach on a phone. */
const PEOPLE_SHOWN_FIRST = 20;
const MOST_PEOPLE_SHOWN = 100;
const PEOPLE_SUGGESTED = 5;
const POSTS_SUGGESTED = 3;

const NONE = { items: [] };

export function searchRoutes(router: Router, { groups, profiles, search, system }: Fakebook): void {
  /** The first page has some of everything. A later one goes on with the posts, or with the kind that `in` names. */
  async function resultsFor(req: Request, form: SearchForm): Promise<SearchViews['search/index']['results']> {
    const [viewer, cursor, { q }] = [viewerOf(req), cursorOf(req), form];
    const filters = await filtersOf(form, viewerZone(req));
    if (!q.trim() && !hasFilters(filters)) return undefined;
    const only = form.in ?? (cursor ? 'posts' : undefined);
    const wants = (kind: typeof only): boolean => !only || only === kind;
    const wantsNames = !only && !q.includes('#') && !hasFilters(filters);
    const shown = form.people ? MOST_PEOPLE_SHOWN : PEOPLE_SHOWN_FIRST;
    const findPeople = async () => {
      const found = wantsNames ? await search.people.find(viewer, q, shown + 1) : [];
      return {
        people: await profiles.withStandings(viewer, found.slice(0, shown)),
        hasMorePeople: found.length > shown,
      };
    };
    const [people, matchingGroups, messages, history, comments, posts] = await Promise.all([
      findPeople(),
      wantsNames ? groups.reader.find(viewer, q) : [],
      wants('messages') ? search.messages.find(viewer, q, cursor, filters) : NONE,
      wants('history') ? groups.history.search.find(viewer, q, cursor, filters) : NONE,
      wants('comments') ? search.comments.find(viewer, q, cursor, filters) : NONE,
      wants('posts') ? search.posts.find(viewer, q, cursor, filters) : NONE,
    ]);
    return { ...people, groups: matchingGroups, messages, history, comments, posts };
  }

  /** What the filters offer. An address may name someone who is no contact. */
  async function choicesFor(viewer: MemberId, { person }: SearchForm) {
    const named = person && person !== viewer ? [person] : [];
    const [contacts, mine, around] = await Promise.all([
      profiles.contacts(viewer),
      groups.reader.mine(viewer),
      system.people.around(viewer, named),
    ]);
    return {
      people: [...around.persons(named), ...contacts.filter(({ id }) => id !== person)],
      groups: mine.filter(({ standing }) => isRole(standing)),
    };
  }

  router.get('/search', async (req, res) => {
    const form = searchFormOf(req);
    const { in: only, people: isExpanded, ...asked } = form;
    const [choices, outcome] = await Promise.all([
      choicesFor(viewerOf(req), form),
      resultsFor(req, form).then(
        (results) => ({ results }),
        (error: unknown) => {
          if (!(error instanceof Refusal)) throw error;
          res.status(statusOf(error));
          return { refusal: { field: error.field, message: error.message } };
        },
      ),
    ]);
    render(res, 'search/index', { asked, only, isExpanded, choices, ...outcome });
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
