import { expect } from 'vitest';
import { PASSWORD } from '../../support/fakebook.ts';
import { samplePhoto } from '../../support/images.ts';
import { admins, everyone } from './outcomes.ts';

async function invite({ clients, params }) {
  params.code = (await clients.admin.does('/admin/invitations', { days: 1, uses: 1 })).split('/').pop();
}

async function report({ site, clients, params }) {
  const photo = await samplePhoto({ width: 60, height: 40 });
  const { location } = await clients.owner.uploads('/posts', [['a.jpg', photo]]);
  await clients.friend.does(`/posts/${location.split('-').pop()}/report`);
  const [{ id, photos }] = (await site.fakebook.admin.moderation.queue(clients.admin.id)).items;
  Object.assign(params, { report: id, photo: photos[0].id });
}

async function failJob({ site: { fakebook }, params }) {
  const job = await fakebook.system.tasks.queue.add('unknown', {}, { attempts: 1 });
  await expect.poll(() => job.isFailed()).toBe(true);
  params.job = job.id;
}

export const adminRows = {
  'GET /join/:code': { ...everyone(303), visitor: 200, suspended: 200, prepare: invite },
  'GET /metrics': { ...everyone(404), admin: 200 },
  'GET /admin': admins(200),
  'POST /admin': { ...admins(303), form: { name: 'Ours', signup: 'invite' } },
  'GET /admin/audit': admins(200),
  'GET /admin/storage': admins(200),
  'POST /admin/storage': { ...admins(303), form: { gigabytes: '50' } },
  'POST /admin/members/:member/storage': { ...admins(303), form: { gigabytes: '50' } },
  'GET /admin/health': admins(200),
  'POST /admin/jobs/:job/retry': { ...admins(303), prepare: failJob },

  'GET /admin/invitations': admins(200),
  'POST /admin/invitations': { ...admins(303), form: { days: '1', uses: '1' } },
  'GET /admin/invitations/:code': { ...admins(200), prepare: invite },
  'POST /admin/invitations/:code/revoke': { ...admins(303), prepare: invite },

  'GET /admin/members': admins(200),
  'GET /admin/members/:member': admins(200),
  'GET /admin/members/:member/remove': admins(200),
  'GET /admin/members/:member/promote': admins(200),
  'GET /admin/members/:member/reset': admins(200),
  'POST /admin/members/:member/remove': { ...admins(303), form: { password: PASSWORD }, isLast: 'admin' },
  'POST /admin/members/:member/suspend': { ...admins(303), isLast: 'admin' },
  'POST /admin/members/:member/restore': admins(303),
  'POST /admin/members/:member/promote': { ...admins(303), form: { password: PASSWORD }, isLast: 'admin' },
  'POST /admin/members/:member/demote': admins(303),
  'POST /admin/members/:member/reset': { ...admins(200), form: { password: PASSWORD } },

  'GET /admin/reports': { ...admins(200), prepare: report },
  'GET /admin/reports/:report/photos/:photo': { ...admins(200), prepare: report },
  'POST /admin/reports/:report/dismiss': { ...admins(303), prepare: report },
  'POST /admin/reports/:report/remove': { ...admins(303), prepare: report },
};
