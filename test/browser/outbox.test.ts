import { expect } from 'vitest';
import { browserTest, openBrowser, press, sees } from '../support/browser.ts';
import { PASSWORD } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

const photoFile = {
  name: 'one.jpg',
  mimeType: 'image/jpeg',
  buffer: await samplePhoto({ width: 90, height: 60 }),
};

const waitingOn = (page) => expect.poll(() => page.locator('.waiting .typed').allTextContents());

/** Pages still load, and nothing that is sent gets an answer, until the result is called. */
async function cutSends(page, { theyArrive = false } = {}) {
  let isCut = true;
  await page.context().route(/\/(posts|messages)/, async (route) => {
    if (!isCut || route.request().method() !== 'POST') return route.continue();
    if (theyArrive) await route.fetch();
    await route.abort();
  });
  return () => {
    isCut = false;
  };
}

async function openChat() {
  const site = await openSite();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  const page = await openBrowser(site, ada, { mayFail: true });
  await page.goto(await ben.does(`/users/${ada.id}/messages`, { text: 'Hi' }));
  const sent = async () =>
    (await site.fakebook.messages.inbox.get(ben.id, 1)).messages.map(
      ({ text, photos }) => photos?.length ?? text,
    );
  return { site, ada, ben, page, sent, box: page.getByPlaceholder('Write a message') };
}

browserTest('a post and a comment that are sent offline wait, and go on reconnecting', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  await ada.posts('Picnic');
  const page = await openBrowser(site, ada, { mayFail: true });
  await page.goto('/');
  await page.context().setOffline(true);
  await page.getByPlaceholder('What’s new').fill('From the tunnel');
  await press(page, 'Post');
  await page.getByPlaceholder('Write a comment').pressSequentially('Me too\n');
  await waitingOn(page).toEqual(['From the tunnel', 'Me too']);
  expect(await page.getByPlaceholder('What’s new').inputValue()).toBe('');

  await page.context().setOffline(false);
  await waitingOn(page).toEqual([]);
  await expect
    .poll(() => page.locator('article .typed').allTextContents())
    .toEqual(['From the tunnel', 'Picnic', 'Me too']);
});

browserTest('messages and a photo wait through a reload, and two tabs send them once, in order', async () => {
  const { page, box, sent } = await openChat();
  const reconnect = await cutSends(page);
  for (const count of [1, 2]) {
    await box.pressSequentially('ok\n');
    await expect.poll(() => page.locator('.waiting').count()).toBe(count);
  }
  await page.locator('#message-form [type=file]').setInputFiles(photoFile);
  await press(page, 'Send');
  await sees(page, '1 photo');
  await box.pressSequentially('bye\n');
  await waitingOn(page).toEqual(['ok', 'ok', 'bye']);
  await page.reload();
  const other = await page.context().newPage();
  await other.goto(page.url());
  for (const tab of [page, other]) await waitingOn(tab).toEqual(['ok', 'ok', 'bye']);
  expect(await box.inputValue()).toBe('');

  reconnect();
  for (const tab of [page, other]) await waitingOn(tab).toEqual([]);
  expect(await sent()).toEqual(['Hi', 'ok', 'ok', 1, 'bye']);
});

browserTest('a post whose answer was lost is made once, and shown once', async () => {
  const site = await openSite();
  const page = await openBrowser(site, await site.member('Ada'), { mayFail: true });
  await page.goto('/');
  const reconnect = await cutSends(page, { theyArrive: true });
  await page.getByPlaceholder('What’s new').fill('My news');
  await press(page, 'Post');
  await waitingOn(page).toEqual(['My news']);
  await page.reload();
  await waitingOn(page).toEqual(['My news']);
  reconnect();
  await page.locator('#fresh-posts article').waitFor();
  expect(await page.locator('article').count()).toBe(1);
  expect((await site.fakebook.feeds.news(1)).items).toHaveLength(1);
});

browserTest('what may have arrived longer ago than the server remembers is given back', async () => {
  const { page, box, sent } = await openChat();
  await cutSends(page);
  await box.pressSequentially('Late\n');
  await waitingOn(page).toEqual(['Late']);
  await page.clock.setFixedTime(Date.now() + 24 * 60 * 60 * 1000);
  await sees(page, 'This may have been sent already');
  expect([await box.inputValue(), await sent()]).toEqual(['Late', ['Hi']]);
});

browserTest('what waited and is then refused goes back into its form', async () => {
  const { page, box, sent } = await openChat();
  const reconnect = await cutSends(page);
  await box.fill('My words');
  await page
    .locator('#message-form [type=file]')
    .setInputFiles({ ...photoFile, buffer: photoFile.buffer.subarray(0, 40) });
  await press(page, 'Send');
  await waitingOn(page).toEqual(['My words']);
  reconnect();
  await page.locator('#message-form .refusal').waitFor();
  expect([await box.inputValue(), await page.locator('.attachment').count()]).toEqual(['My words', 1]);
  expect(await sent()).toEqual(['Hi']);
});

browserTest('the next member to log in neither sees nor sends what was left', async () => {
  const { ben, page, box, sent } = await openChat();
  const reconnect = await cutSends(page);
  await box.pressSequentially('From Ada\nand a draft');
  await waitingOn(page).toEqual(['From Ada']);
  await page.request.post('/login', { form: { email: ben.email, password: PASSWORD } });
  await page.reload();
  reconnect();
  await box.pressSequentially('From Ben\n');
  await expect.poll(sent).toEqual(['Hi', 'From Ben']);
  expect(JSON.stringify(await page.context().storageState({ indexedDB: true }))).not.toMatch(/Ada|a draft/);
});

browserTest('the offline page gives way by itself, and what waited is sent', async () => {
  const { site, page, box, sent } = await openChat();
  await page.evaluate(() => navigator.serviceWorker.ready);
  const { port } = site.server.address();
  site.server.close();
  site.server.closeAllConnections();
  await box.pressSequentially('Still there?\n');
  await waitingOn(page).toEqual(['Still there?']);
  await page.reload();
  await sees(page, 'No connection');
  site.server.listen(port, '127.0.0.1');
  await page.locator('.message', { hasText: 'Still there?' }).waitFor();
  expect(await sent()).toEqual(['Hi', 'Still there?']);
});
