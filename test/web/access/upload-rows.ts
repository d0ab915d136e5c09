import { tusClient } from '../../support/tus.ts';
import { members } from './outcomes.ts';

let upload = '';

async function prepare({ site, clients }) {
  upload = await tusClient(site.url, clients.owner).begin('plans.pdf', 10);
}

/** A tus client is told that it needs a login, where a browser is led to one. */
const byTus = (status, step) => ({
  ...members(status),
  visitor: 401,
  suspended: 401,
  ask: (site, client) => step(tusClient(site.url, client)),
});

const ownerAlone = (status, step) => ({ ...byTus(404, step), owner: status, prepare, isLast: 'owner' });

export const uploadRows = {
  'OPTIONS /uploads': byTus(204, (tus) => tus.ask('OPTIONS', '/uploads')),
  'POST /uploads': byTus(201, (tus) => tus.create('plans.pdf', 10)),
  'HEAD /uploads/:upload': ownerAlone(200, (tus) => tus.ask('HEAD', upload)),
  'PATCH /uploads/:upload': ownerAlone(204, (tus) => tus.append(upload, 0, 'Hello')),
  'DELETE /uploads/:upload': ownerAlone(204, (tus) => tus.ask('DELETE', upload)),
};
