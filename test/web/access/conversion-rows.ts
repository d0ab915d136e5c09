import { importArchive, zipOf } from '../../support/archives.ts';
import { clip } from '../../support/clips.ts';
import { holdConversions } from '../../support/conversions.ts';
import { audience, members, ownerOnly } from './outcomes.ts';
import { SECRET } from './scene.ts';

const video = await clip();

const send = (client, path) =>
  client.agent.post(path).attach('attachments', video, 'a.mp4').field('text', SECRET);

/** Each has the owner send a video there. */
const senders = {
  post: ({ clients }) => send(clients.owner, '/posts'),
  comment: ({ clients, params }) => send(clients.owner, `/posts/${params.post}/comments`),
  conversation: ({ clients, params }) => send(clients.owner, `/messages/${params.conversation}`),
  import({ site, clients }) {
    const messages = [{ timestamp_ms: 1e12, videos: [{ uri: 'a/b.mp4' }] }];
    const files = { 'messages/inbox/chat/message_1.json': { messages }, 'a/b.mp4': video };
    return importArchive(site, clients.owner, zipOf(files));
  },
};

const waitingIn = (kind) => async (scene) => {
  const { site, params } = scene;
  await holdConversions(site);
  await senders[kind](scene);
  await site.settle();
  const [entry] = await site.redis.zrange(site.keys.conversions, '0', '0');
  [, params[kind], params.attachment] = entry.split(' ');
};

export const conversionRows = Object.fromEntries(
  Object.keys(senders).flatMap((kind) => {
    const [base, prepare] = [`/media/${kind}/:${kind}/:attachment`, waitingIn(kind)];
    const importer = (status) => kind === 'import' && { ...members(404), owner: status };
    return [
      [`GET ${base}/progress`, { ...(importer(200) || audience(200)), prepare }],
      [`POST ${base}/retry`, { ...(importer(303) || ownerOnly(303)), prepare }],
    ];
  }),
);
