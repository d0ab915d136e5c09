import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/platform/package.ts';
import { apiFor } from '../support/api.ts';
import { newFolder } from '../support/backups.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const sections = readFileSync(packagePath('docs/api.md'), 'utf8').split(/^#+ /m);

function blocksUnder(heading) {
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => code);
}

/** A home folder that is set up as the manual says, and a shell in it with as little environment as cron's. */
async function homeOf(site, member, scope) {
  const folder = newFolder();
  const token = await site.fakebook.accounts.tokens.create(member.id, { name: 'Recipe', scope });
  const save = (name, content) => writeFileSync(join(folder, name), content);
  const [settings] = blocksUnder('Recipes');
  save('.fakebook-api', settings.replace(/https:\S+/, site.url).replace(/fkb_\w+/, token));
  const env = { HOME: folder, PATH: process.env.PATH };
  return {
    folder,
    save,
    run: (command) => promisify(execFile)('sh', ['-ec', command], { cwd: folder, env }),
  };
}

test('the manual’s command posts a photo', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const home = await homeOf(site, ada, 'write');
  home.save('garden.jpg', await samplePhoto());

  const { stdout } = await home.run(blocksUnder('Post a photo')[0]);

  const page = await ben.opens(`/posts/${JSON.parse(stdout).id}`);
  expect(page.words).toContain('The first tomatoes');
  expect(page.html.querySelector('.photo img').getAttribute('alt')).toBe('Three red tomatoes on the vine');
  expect((await ben.opens(page.photos[0])).status).toBe(200);
});

test('the manual’s cron line announces in a group, once however often it runs that day', async () => {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const { groups } = site.fakebook;
  const group = await groups.create(ben.id, { name: 'Club', privacy: 'secret' });
  await groups.memberships.admit(ben.id, group, ada.id);
  const home = await homeOf(site, ben, 'write');
  const [script, crontab] = blocksUnder('Announce in a group from cron');
  home.save('announce.sh', script);
  const command = crontab.trim().split(' ').slice(5).join(' ').replace(/7$/, group);

  await home.run(command);
  await home.run(command);

  const page = await ada.opens(`/groups/${group}`);
  expect(page.texts('.post-text')).toEqual(['Training is at six tonight.']);
  expect(page.texts('.announcement-label')).toHaveLength(1);
});

test('the manual’s script keeps a folder the same as an album', async () => {
  const site = await openSite();
  const [ada, frame] = await site.friends('Ada', 'Frame');
  const api = await apiFor(site, ada);
  const photo = async (width) => [['photo.jpg', await samplePhoto({ width, height: 40 })]];
  const { body: album } = await api.upload('/albums', await photo(50), { title: 'Summer' });
  const { body: addition } = await api.upload(`/albums/${album.id}/photos`, await photo(60));
  const home = await homeOf(site, frame, 'read');
  const [script, command] = blocksUnder('Fetch an album for a photo frame');
  home.save('frame.mjs', script);

  async function widthsFetched() {
    await home.run(command.replace('12', album.id));
    const folder = join(home.folder, `album-${album.id}`);
    const files = readdirSync(folder).map((name) => sharp(readFileSync(join(folder, name))).metadata());
    return (await Promise.all(files)).map(({ width }) => width).sort();
  }

  expect(await widthsFetched()).toEqual([50, 60]);
  await api.delete(`/posts/${addition.id}`);
  await api.upload(`/albums/${album.id}/photos`, await photo(70));
  expect(await widthsFetched()).toEqual([50, 70]);
});
