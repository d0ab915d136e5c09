import { setImmediate } from 'node:timers/promises';
import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { Refusal, unlessRefused } from '../../../fakebook/model/errors.ts';
import type { GroupId } from '../../../fakebook/model/ids.ts';
import type { Invitee } from '../../../fakebook/model/invitation.ts';
import { limits } from '../../../fakebook/model/limits.ts';
import type { Preview } from '../../../fakebook/people/invitations/preview.ts';
import { qrSvg } from '../../../platform/text/qr.ts';
import { form, type Handler } from '../../forms.ts';
import { listsOf } from '../../middleware/uploads.ts';
import { render } from '../../render/page.ts';
import { addressOf } from '../../render/site.ts';
import { fields, list, optional, optionalId } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

const typedForm = fields({ people: optional });
const listForm = fields({
  person: list,
  by: z.enum(['mail', 'print']),
  groupId: optionalId<GroupId>(),
  submission: optional,
});

const lineOf = ({ name, email }: Invitee): string => [name, email && `<${email}>`].filter(Boolean).join(' ');

function inviteeIn(line: string): Invitee {
  const [, name = line, email] = /^([^<]*)<([^<>]*)>$/.exec(line) ?? [];
  return { name, email };
}

/** What was read from files, as a table that can be corrected and read again. */
function asText({ people, skipped }: Preview): string {
  const unreadable = skipped.filter((line) => line.skipped === 'unreadable').map(({ text }) => text);
  return ['Name\tE-mail', ...people.map(({ name, email }) => `${name}\t${email}`), ...unreadable].join('\n');
}

export function invitationListRoutes(router: Router, { admin, groups, system }: Fakebook): void {
  const { lists } = admin.invitations;

  const showForm: Handler = (_req, res) => render(res, 'invitations/new-list', {});

  async function showPreview(req: Request, res: Response, preview: Preview, text: string): Promise<void> {
    render(res, 'invitations/preview', {
      ...preview,
      people: preview.people.map((person) => ({
        ...person,
        value: person.invitee && lineOf(person.invitee),
      })),
      text,
      groups: (await groups.reader.mine(viewerOf(req))).filter((group) => group.isStaff),
      hasMail: system.mailer.isOn,
    });
  }

  const showPreviewAgain: Handler = async (req, res) => {
    const text = String(req.body?.people ?? '');
    const preview = await lists.preview(viewerOf(req), { text }).catch(unlessRefused);
    await (preview ? showPreview(req, res, preview, text) : showForm(req, res));
  };

  router.get('/invitations/lists', showForm);

  router.post(
    '/invitations/preview',
    form(async (req, res) => {
      const { people: text = '' } = typedForm(req.body);
      const files = listsOf(req);
      if (files.length > limits.photos)
        throw new Refusal({ code: 'list-too-many-files', most: limits.photos }, 'list');
      const preview = await lists.preview(viewerOf(req), { text, files });
      await showPreview(req, res, preview, files.length > 0 ? asText(preview) : text);
    }, showForm),
  );

  router.post(
    '/invitations/lists',
    form(async (req, res) => {
      const { person, ...choices } = listForm(req.body);
      const listId = await lists.create(viewerOf(req), { ...choices, people: person.map(inviteeIn) });
      res.redirect(303, `/invitations/lists/${listId}`);
    }, showPreviewAgain),
  );

  router.get('/invitations/lists/:list', async (req, res) => {
    const listId = String(req.params.list);
    const invitations = await lists.get(viewerOf(req), listId);
    const open = invitations.filter(({ usesLeft }) => usesLeft > 0);
    const cards = [];
    for (const invitation of open.filter(({ mail }) => !mail || mail === 'failed')) {
      const link = addressOf(req, `/join/${invitation.code}`);
      cards.push({ ...invitation, link, qr: await qrSvg(link) });
      // Hundreds of codes would keep everyone else's pages waiting.
      await setImmediate();
    }
    const [inviter] = await system.people.evenIfHidden(open.slice(0, 1).map(({ inviterId }) => inviterId));
    render(res, 'invitations/list', {
      listId,
      open,
      cards,
      inviter,
      joined: invitations.length - open.length,
    });
  });

  router.post('/invitations/lists/:list/revoke', async (req, res) => {
    await lists.revoke(viewerOf(req), String(req.params.list));
    res.redirect(303, '/invitations');
  });
}
