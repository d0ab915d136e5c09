import type { InvitationResult } from '../../../fakebook/content/events/guests.ts';
import type { Fakebook } from '../../../fakebook/fakebook.ts';
import type { MemberId, PostId } from '../../../fakebook/model/ids.ts';
import { form, type Handler } from '../../forms.ts';
import { paths } from '../../paths.ts';
import { render } from '../../render/page.ts';
import { checkbox, fields, format, idList, optional, postId, text } from '../../request/input.ts';
import { viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

const MOST_NAMED = 30;

export const inviteForm = fields({ members: idList<MemberId>(), everyone: checkbox });
const messageForm = fields({ text, format, submission: optional });

/** The event's page, telling its host how the invitations went. */
export const pageAfterInviting = (id: PostId, { invited, leftOut }: InvitationResult): string =>
  paths.withQuery(`/events/${id}`, {
    invited: String(invited.length),
    leftOut: leftOut.slice(0, MOST_NAMED).join(),
  });

export function guestRoutes(router: Router, { events: { guests } }: Fakebook): void {
  const showInviteForm: Handler = async (req, res) => {
    const post = await guests.hostedBy(viewerOf(req), postId(req));
    render(res, 'events/invite', { post, people: await guests.notYetAsked(viewerOf(req), post.id) });
  };

  const showMessageForm: Handler = async (req, res) => {
    render(res, 'events/message', { post: await guests.hostedBy(viewerOf(req), postId(req)) });
  };

  router.get('/events/:post/invite', showInviteForm);

  router.post(
    '/events/:post/invite',
    form(async (req, res) => {
      const { members, everyone } = inviteForm(req.body);
      const result = await guests.invite(viewerOf(req), postId(req), members, { everyone });
      res.redirect(303, pageAfterInviting(postId(req), result));
    }, showInviteForm),
  );

  router.get('/events/:post/message', showMessageForm);

  router.post(
    '/events/:post/message',
    form(async (req, res) => {
      await guests.message(viewerOf(req), postId(req), messageForm(req.body));
      res.redirect(303, `/events/${postId(req)}?messaged=1`);
    }, showMessageForm),
  );
}
