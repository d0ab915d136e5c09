import type { Request } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { NotFound } from '../../fakebook/model/errors.ts';
import type { GroupId, MemberId } from '../../fakebook/model/ids.ts';
import { datesOf } from '../../fakebook/operations/imports/chat-wording.ts';
import { linesOf } from '../../fakebook/operations/imports/wording.ts';
import { form, type Handler } from '../forms.ts';
import { archivesOf, IMPORT_PATH } from '../middleware/uploads.ts';
import { paths } from '../paths.ts';
import { render } from '../render/page.ts';
import { chatFormOf } from '../request/chat-form.ts';
import { fields, idCursorOf, optional, optionalId, text } from '../request/input.ts';
import { viewerOf } from '../request/viewer.ts';
import type { Router } from '../router.ts';

const groupQuery = fields({ group: optionalId<GroupId>() });
const startForm = fields({ audience: optional });
const audienceForm = fields({ audience: text });
const undoForm = fields({ run: optional });
const messageQuery = fields({ at: optional, year: optionalId() });

/** Importing a chat from WhatsApp, or a download from Facebook, Messenger, Instagram or another Fakebook. */
export function importRoutes(router: Router, { accounts, groups }: Fakebook): void {
  const showImport: Handler = async (req, res) => {
    const viewer = viewerOf(req);
    const [status, mine] = await Promise.all([accounts.imports.status(viewer), groups.reader.mine(viewer)]);
    const groupId = groupQuery(req.query).group;
    const owned = mine.filter(({ standing }) => standing === 'owner');
    render(res, 'imports/index', { ...status, linesOf, datesOf, groups: owned, groupId });
  };

  /** The group that the member came from stays in the address until the import starts. */
  function action(path: string, act: (memberId: MemberId, req: Request) => Promise<void>): void {
    router.post(
      IMPORT_PATH + path,
      form(async (req, res) => {
        const query = groupQuery(req.query);
        await act(viewerOf(req), req);
        res.redirect(303, paths.withQuery(IMPORT_PATH, query));
      }, showImport),
    );
  }

  async function start(memberId: MemberId, req: Request): Promise<void> {
    const { state } = await accounts.imports.status(memberId);
    if (state.phase !== 'ready' || !state.preview.chat)
      return accounts.imports.start(memberId, startForm(req.body).audience);
    const { newGroup, ...chat } = chatFormOf(req, state.preview.chat);
    if (newGroup) chat.groupId = await groups.create(memberId, { ...newGroup, privacy: 'secret' });
    await accounts.imports.start(memberId, 'me', { chat });
  }

  router.get(IMPORT_PATH, showImport);
  action('', (memberId, req) => accounts.imports.upload(memberId, archivesOf(req)));
  action('/start', start);
  action('/abandon', (memberId) => accounts.imports.abandon(memberId));
  action('/resume', (memberId) => accounts.imports.resume(memberId));
  action('/audience', (memberId, req) =>
    accounts.imports.setAudience(memberId, audienceForm(req.body).audience),
  );
  action('/undo', (memberId, req) => accounts.imports.undo(memberId, undoForm(req.body).run));

  router.get(`${IMPORT_PATH}/undo`, async (req, res) => {
    const { run: id } = undoForm(req.query);
    const run = (await accounts.imports.status(viewerOf(req))).runs.find((listed) => listed.id === id);
    if (id !== undefined && !run) throw new NotFound();
    render(res, 'imports/undo', { run });
  });

  router.get(`${IMPORT_PATH}/conversations`, async (req, res) => {
    render(res, 'imports/conversations', {
      conversations: await accounts.imports.conversations.list(viewerOf(req)),
    });
  });

  router.get(`${IMPORT_PATH}/conversations/:key`, async (req, res) => {
    const { conversations } = accounts.imports;
    const [viewer, id, { at, year }] = [viewerOf(req), String(req.params.key), messageQuery(req.query)];
    let before = idCursorOf(req);
    if (at) before = await conversations.cursorAround(viewer, id, at);
    else if (year) before = await conversations.cursorOfYear(viewer, id, year);
    const read = await conversations.read(viewer, id, before);
    render(res, 'imports/conversation', { ...read, place: { kind: 'import', id: viewer }, found: at, year });
  });
}
