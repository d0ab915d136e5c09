import type { Fakebook } from '../../../fakebook/fakebook.ts';
import { form, type Handler } from '../../forms.ts';
import { render } from '../../render/page.ts';
import { checkbox, fields, text } from '../../request/input.ts';
import { sessionOf, viewerOf } from '../../request/viewer.ts';
import type { Router } from '../../router.ts';

const mailForm = fields({ missed: checkbox, digest: text });
const pushForm = fields({ endpoint: text, p256dh: text, auth: text });

/** A member's choice of mail, and push on the device that they are using. */
export function alertRoutes(router: Router, { notifications, system }: Fakebook): void {
  const { choices, push } = notifications.alerts;

  const showSettings: Handler = async (req, res) => {
    const [choice, subscriptions, publicKey] = await Promise.all([
      choices.of(viewerOf(req)),
      push.subscriptions(viewerOf(req)),
      push.publicKey(),
    ]);
    render(res, 'alerts/settings', {
      choice,
      publicKey,
      hasMail: system.mailer.isOn,
      isSubscribed: subscriptions.has(sessionOf(req).id),
      isSaved: 'saved' in req.query,
    });
  };

  const chooseMail: Handler = async (req, res) => {
    await choices.choose(viewerOf(req), mailForm(req.body));
    res.redirect(303, '/settings/alerts?saved');
  };

  const subscribe: Handler = async (req, res) => {
    await push.subscribe(viewerOf(req), sessionOf(req).id, pushForm(req.body));
    res.redirect(303, '/settings/alerts');
  };

  router.get('/settings/alerts', showSettings);
  router.post('/settings/alerts', form(chooseMail, showSettings));
  router.post('/settings/push', form(subscribe, showSettings));

  router.post('/settings/push/stop', async (req, res) => {
    await push.unsubscribe(viewerOf(req), sessionOf(req).id);
    res.redirect(303, '/settings/alerts');
  });
}
