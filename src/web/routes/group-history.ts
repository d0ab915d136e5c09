import type { Request } from 'express';
import { checkYear } from '../../fakebook/content/collections/years.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { REVERSIBLE_DAYS } from '../../fakebook/operations/imports/history/rules.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { cursorOf, fields, groupId, idCursorOf, optional, searchOf } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';
import { viewerZone } from '../time-zone.ts';

const BASE = '/groups/:group/history';

const placeQuery = fields({ at: optional, year: optional });

const targetOf = (req: Request, param: string) =>
  [viewerOf(req), groupId(req), String(req.params[param])] as const;

const namesPath = (req: Request): string => `${paths.history(groupId(req))}/names`;

/** A chat that was imported into a group. */
export function groupHistoryRoutes(router: Router, { groups }: Fakebook): void {
  const { reader, search, claims, removals, imports } = groups.history;
  const days = REVERSIBLE_DAYS;

  router.get(BASE, async (req, res) => {
    const { at, year: typed } = placeQuery(req.query);
    const year = checkYear(typed);
    const place = { at, year, before: idCursorOf(req), zone: viewerZone(req) };
    render(res, 'history/show', {
      ...(await reader.page(viewerOf(req), groupId(req), place)),
      year,
      found: at,
    });
  });

  router.get(`${BASE}/search`, async (req, res) => {
    const query = searchOf(req) ?? '';
    const [{ group }, hits] = await Promise.all([
      reader.names(viewerOf(req), groupId(req)),
      search.find(viewerOf(req), query, cursorOf(req), { groupId: groupId(req) }),
    ]);
    render(res, 'history/search', { group, query, hits });
  });

  router.get(`${BASE}/names`, async (req, res) => {
    render(res, 'history/names', await reader.names(viewerOf(req), groupId(req)));
  });

  const actionsOnNames = {
    claim: (req: Request) => claims.claim(...targetOf(req, 'name')),
    release: (req: Request) => claims.release(...targetOf(req, 'name')),
    remove: (req: Request) => removals.removeAllOf(...targetOf(req, 'name')),
  };
  for (const [action, act] of Object.entries(actionsOnNames)) {
    router.get(`${BASE}/names/:name/${action}`, async (req, res) => {
      render(res, 'history/confirm-name', { ...(await reader.name(...targetOf(req, 'name'))), action, days });
    });

    router.post(`${BASE}/names/:name/${action}`, async (req, res) => {
      await act(req);
      res.redirect(303, namesPath(req));
    });
  }

  router.get(`${BASE}/messages/:key/remove`, async (req, res) => {
    render(res, 'history/remove-message', { ...(await removals.preview(...targetOf(req, 'key'))), days });
  });

  router.post(`${BASE}/messages/:key/remove`, async (req, res) => {
    const before = await removals.remove(...targetOf(req, 'key'));
    res.redirect(
      303,
      `${paths.withQuery(paths.history(groupId(req)), { before })}#message-${req.params.key}`,
    );
  });

  router.get(`${BASE}/imports/:run/remove`, async (req, res) => {
    render(res, 'history/remove-import', { group: await imports.ownedBy(viewerOf(req), groupId(req)) });
  });

  router.post(`${BASE}/imports/:run/remove`, async (req, res) => {
    await imports.remove(...targetOf(req, 'run'));
    res.redirect(303, paths.group(groupId(req)));
  });
}
