import { createECDH } from 'node:crypto';
import { everyone, members } from './outcomes.ts';

async function signTicket({ site, params }) {
  params.ticket = await site.fakebook.notifications.alerts.choices.ticket(params.member, 'digest');
}

const keys = { p256dh: createECDH('prime256v1').generateKeys('base64url'), auth: 'a'.repeat(22) };

export const alertRows = {
  'GET /settings/alerts': members(200),
  'POST /settings/alerts': { ...members(303), form: { digest: 'daily' } },
  'POST /settings/push': { ...members(422), form: { endpoint: 'not an address', ...keys } },
  'POST /settings/push/stop': members(303),

  'GET /unsubscribe': { ...everyone(200), prepare: signTicket, form: { ticket: ':ticket' } },
  'POST /unsubscribe': { ...everyone(200), prepare: signTicket, path: '/unsubscribe?ticket=:ticket' },
  'GET /manifest.webmanifest': everyone(200),
  'GET /service-worker.js': everyone(200),
  'GET /offline': everyone(200),
};
