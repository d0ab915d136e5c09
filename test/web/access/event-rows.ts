import { audience, everyone, members, ownerOnly } from './outcomes.ts';

const form = { title: 'A xylophone concert', date: '2099-01-31' };

async function prepare({ clients, params }) {
  params.post = (await clients.owner.does('/events', form)).split('/').pop();
}

async function withGuest(scene) {
  await prepare(scene);
  await scene.clients.friend.does(`/events/${scene.params.post}/answer`, { answer: 'going' });
}

/** The admin's link, which must show nothing of the owner's event, whoever holds it. */
async function subscribe(scene) {
  await prepare(scene);
  scene.params.token = await scene.site.fakebook.events.subscriptions.start(scene.clients.admin.id);
}

export const eventRows = {
  'GET /events': { ...members(200), prepare },
  'GET /events/month': { ...members(200), prepare, form: { month: '2099-01' } },
  'GET /events/new': members(200),
  'POST /events': { ...members(303), form },
  'GET /events/subscription': members(200),
  'POST /events/subscription': members(200),
  'POST /events/subscription/revoke': members(303),
  'GET /calendar/:token/events.ics': { ...everyone(200), prepare: subscribe },

  'GET /events/:post': { ...audience(200), prepare },
  'GET /events/:post/event.ics': { ...audience(200), prepare },
  'POST /events/:post/answer': { ...audience(303), prepare, form: { answer: 'going' } },
  'POST /events/:post/answer/withdraw': { ...audience(303), prepare },
  'GET /events/:post/invite': { ...ownerOnly(200), prepare },
  'POST /events/:post/invite': { ...ownerOnly(303), prepare, form: { everyone: 'on' } },
  'GET /events/:post/message': { ...ownerOnly(200), prepare },
  'POST /events/:post/message': { ...ownerOnly(303), prepare: withGuest, form: { text: 'Bring a chair' } },
  'GET /events/:post/edit': { ...ownerOnly(200), prepare },
  'POST /events/:post/edit': { ...ownerOnly(303), prepare, form: { ...form, place: 'The hall' } },
  'GET /events/:post/cancel': { ...ownerOnly(200), prepare },
  'POST /events/:post/cancel': { ...ownerOnly(303), prepare },
  'POST /events/:post/restore': { ...ownerOnly(303), prepare },
};
