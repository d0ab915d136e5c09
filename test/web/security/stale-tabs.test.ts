import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { signForms } from '../../../src/web/render/templates.ts';
import { openSite } from '../../support/site.ts';

test('every form of every view that is posted says whose page it is on', () => {
  for (const view of readdirSync('views', { recursive: true }).filter((name) => name.endsWith('.ejs'))) {
    const source = readFileSync(`views/${view}`, 'utf8');
    expect(signForms(source).split('name="pageOf"').length, view).toBe(
      source.split(/\smethod=["']?post/i).length,
    );
  }
});

test('a card that is kept for several members names each of them', async () => {
  const members = await (await openSite()).friends('Ada', 'Ben', 'Cy');
  await members[0].posts('Picnic');
  for (const member of members) {
    const forms = (await member.opens('/')).html.querySelectorAll('form[method=post]');
    const named = forms.map((form) => form.querySelector('[name=pageOf]').getAttribute('value'));
    expect(new Set(named)).toEqual(new Set([String(member.id)]));
  }
});

test('a form from another member’s page is refused with its text, and one that names nobody is taken', async () => {
  const { members, feedTexts } = await openSite();
  const [ada, ben] = await members('Ada', 'Ben');
  const form = { text: 'Meant as Ada', pageOf: ada.id };
  for (const answer of [await ben.sends('/posts', form), await ben.uploads('/posts', [], form)]) {
    expect(answer.status).toBe(403);
    expect(answer.words).toMatch(/Meant as Ada/);
  }
  for (const path of ['/settings/push', '/settings/passkeys/options', '/settings/import', '/settings/delete'])
    expect((await ben.sends(path, form)).words).toContain('Someone else has logged in');
  await ben.posts('From his page', { pageOf: ben.id });
  await ben.posts('From a program');
  expect(await feedTexts(ben.id)).toEqual(['From a program', 'From his page']);
});
