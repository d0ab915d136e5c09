import { samplePhoto } from '../../support/images.ts';
import { admins, everyone, members } from './outcomes.ts';

async function setLogo({ site, clients, params }) {
  await clients.admin.uploads('/admin/logo', [['a.jpg', await samplePhoto({ width: 60, height: 40 })]]);
  params.photo = (await site.fakebook.system.network.settings()).logo;
}

export const familyRows = {
  'GET /everyone': members(200),
  'GET /feed/latest': members(200),
  'GET /members': members(200),
  'GET /about': members(200),
  'GET /logo/:photo': { ...everyone(200), prepare: setLogo },
  'POST /admin/logo': admins(422),
  'POST /admin/logo/remove': { ...admins(303), prepare: setLogo },
};
