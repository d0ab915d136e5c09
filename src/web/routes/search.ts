import { Router } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { fields, optional } from '../input.ts';
import { viewerOf } from '../middleware/session.ts';
import { render } from '../render/page.ts';

const PEOPLE_SHOWN = 100;

const searchQuery = fields({ q: optional });

export function searchRoutes({ peopleSearch, profiles }: Fakebook): Router {
  return Router().get('/search', async (req, res) => {
    const { q: query = '' } = searchQuery(req.query);
    const matches = await peopleSearch.find(viewerOf(req), query);
    const people = await profiles.withStandings(viewerOf(req), matches.slice(0, PEOPLE_SHOWN));
    render(res, 'search/index', { query, people, hasMore: matches.length > PEOPLE_SHOWN });
  });
}
