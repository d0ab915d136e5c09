import type { Request } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { linesOf } from '../../fakebook/operations/imports/wording.ts';
import { form, type Handler } from '../forms.ts';
import { archivesOf, IMPORT_PATH } from '../middleware/uploads.ts';
import { render } from '../render/page.ts';
import { fields, idCursorOf, optional, text } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const startForm = fields({ audience: optional });
const messageQuery = fields({ at: optional });
const audienceForm = fields({ audience: text });

/** Importing a download from Facebook, or from another Fakebook. */
export function importRoutes(router: Router, { accounts }: Fakebook): void {
  const showImport: Handler = async (req, res) => {
    render(res, 'imports/index', { ...(await accounts.imports.status(viewerOf(req))), linesOf });
  };

  function action(path: string, act: (memberId: MemberId, req: Request) => Promise<void>): void {
    router.post(
      IMPORT_PATH + path,
      form(async (req, res) => {
        await act(viewerOf(req), req);
        res.redirect(303, IMPORT_PATH);
      }, showImport),
    );
  }

  router.get(IMPORT_PATH, showImport);
  router.get(`${IMPORT_PATH}/undo`, (_req, res) => render(res, 'imports/undo', {}));
  action('', (memberId, req) => accounts.imports.upload(memberId, archivesOf(req)));
  action('/start', (memberId, req) => accounts.imports.start(memberId, startForm(req.body).audience));
  action('/abandon', (memberId) => accounts.imports.abandon(memberId));
  action('/resume', (memberId) => accounts.imports.resume(memberId));
  action('/audience', (memberId, req) =>
    accounts.imports.setAudience(memberId, audienceForm(req.body).audience),
  );
  action('/undo', (memberId) => accounts.imports.undo(memberId));

  router.get(`${IMPORT_PATH}/conversations`, async (req, res) => {
    render(res, 'imports/conversations', {
      conversations: await accounts.imports.conversations.list(viewerOf(req)),
    });
  });

  router.get(`${IMPORT_PATH}/conversations/:key`, async (req, res) => {
    const { conversations } = accounts.imports;
    const [viewer, id, { at }] = [viewerOf(req), String(req.params.key), messageQuery(req.query)];
    const before = at ? await conversations.cursorAround(viewer, id, at) : idCursorOf(req);
    const read = await conversations.read(viewer, id, before);
    render(res, 'imports/conversation', { ...read, place: { kind: 'import', id: viewerOf(req) } });
  });
}
