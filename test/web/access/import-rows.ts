import { fingerprint } from '../../../src/fakebook/operations/imports/formats/fingerprints.ts';
import { importArchive, zipOf } from '../../support/archives.ts';
import { samplePhoto } from '../../support/images.ts';
import { members } from './outcomes.ts';
import { SECRET } from './scene.ts';

const conversation = `/settings/import/conversations/${fingerprint('conversation', 'chat')}`;
let photo = '';

async function prepare({ site, clients }) {
  const message = {
    sender_name: 'Pen Pal',
    timestamp_ms: 1e12,
    content: SECRET,
    photos: [{ uri: 'a/b.jpg' }],
  };
  const files = {
    'messages/inbox/chat/message_1.json': { title: SECRET, messages: [message] },
    'a/b.jpg': await samplePhoto({ width: 60, height: 40 }),
  };
  await importArchive(site, clients.owner, zipOf(files));
  [photo] = (await clients.owner.opens(conversation)).photos;
}

const importerOnly = { ...members(404), owner: 200, prepare };

export const importRows = {
  'GET /settings/import': members(200),
  'POST /settings/import': members(422),
  'POST /settings/import/start': members(303),
  'POST /settings/import/abandon': members(303),
  'POST /settings/import/resume': members(303),
  'POST /settings/import/audience': { ...members(303), form: { audience: 'me' } },
  'GET /settings/import/undo': members(200),
  'POST /settings/import/undo': members(303),
  'GET /settings/import/conversations': { ...members(200), prepare },
  'GET /settings/import/conversations/:key': { ...importerOnly, path: conversation },
  'GET /photos/import/:import/:photo/:size': { ...importerOnly, ask: (_site, client) => client.opens(photo) },
};
