import { expect, test } from 'vitest';
import { PASSWORD } from '../support/fakebook.ts';
import { otherBrowsers } from '../support/other-browsers.ts';
import { openSite } from '../support/site.ts';

const SIDEWAYS = `Math.max(...[...document.querySelectorAll('html, .chat-scroll')]
  .map((part) => part.scrollWidth - part.clientWidth))`;

const CHOOSE_FILE = `(() => {
  const [input, chosen] = [document.querySelector('.composer [type=file]'), new DataTransfer()];
  chosen.items.add(new File(['Flour and eggs'], 'Cake.txt'));
  input.files = chosen.files;
  input.dispatchEvent(new Event('change', { bubbles: true }));
})()`;

for (const { name, openTab, isInstalled } of otherBrowsers)
  test.skipIf(!isInstalled && process.env.CI !== 'true')(
    `in ${name}, a newcomer joins, posts, reacts to a new post and sends a message`,
    { timeout: 140_000 },
    async () => {
      expect(isInstalled, `${name} is installed`).toBe(true);
      const site = await openSite();
      const ada = await site.member('Ada');
      const code = await site.fakebook.admin.invitations.create(ada.id, { days: 1, uses: 1 });
      const tab = await openTab();
      const shows = (selector, words) =>
        expect
          .poll(
            () =>
              tab.evaluate(`[...document.querySelectorAll('${selector}')].map((e) => e.textContent).join()`),
            { message: selector },
          )
          .toContain(words);

      await tab.open(`${site.url}/join/${code}`);
      await tab.type('#name', 'Rose');
      await tab.type('#password', PASSWORD);
      await tab.click('#signup .button.primary');
      await shows('.login-name', 'rose');

      await tab.open(site.url);
      await tab.click('.composer [name=text]');
      await tab.type('.composer [name=text]', 'Hello all');
      await tab.evaluate(CHOOSE_FILE);
      await shows('.attachment[data-state=done]', 'Cake.txt');
      await tab.click('.composer .button.primary');
      await shows('.post-text', 'Hello all');
      await shows('article', 'Cake.txt');
      expect(await tab.evaluate(`document.querySelectorAll('.composer .attachment').length`)).toBe(0);

      const post = await ada.posts('Welcome, Rose');
      await shows('#feed-offer a', '1 new post');
      await tab.click('#feed-offer a');
      await shows('.post-text', 'Welcome, Rose');
      await tab.click(`#post-${post}-react`);
      await tab.click(`#post-${post} [value=love]`);
      await shows(`#post-${post}-like`, 'Love');
      expect(await tab.evaluate(SIDEWAYS)).toBe(0);

      const rose = Number(await tab.evaluate('document.body.dataset.member'));
      const conversation = await ada.does(`/users/${rose}/messages`, { text: `Tea? ${'w'.repeat(80)}` });
      await tab.click('.navigation [href="/messages"]');
      await shows('.row.unread', 'Tea?');
      await tab.click('.row.unread');
      await shows('.message', 'Tea?');
      await tab.type('#message-form [name=text]', 'Yes please');
      await tab.click('#message-form [aria-label=Send]');
      await shows('.message.mine', 'Yes please');
      await expect.poll(async () => (await ada.opens(conversation)).words).toContain('Yes please');
      await ada.does(conversation, { text: 'At four' });
      await shows('.message', 'At four');
      expect(await tab.evaluate(SIDEWAYS)).toBe(0);
    },
  );
