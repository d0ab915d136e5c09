import { expect } from 'vitest';
import { browserTest, openBrowser, overflowOf, press, sees } from '../support/browser.ts';
import { openSite } from '../support/site.ts';

async function join(site, name, surname) {
  const page = await openBrowser(site, undefined, { javaScriptEnabled: false });
  await page.goto('/');
  const form = page.locator('form[action="/signup"]');
  await form.getByLabel('Name', { exact: true }).fill(name);
  await form.getByLabel('Surname').fill(surname);
  await form.getByLabel('E-mail').fill(`${name}@example.com`);
  await form.getByLabel('Choose a password').fill('three quiet herons');
  await press(form, 'Sign up');
  await page.getByRole('link', { name: 'Feed' }).waitFor();
  return page;
}

browserTest('two people join, become friends, post, comment and write, with scripts off', async () => {
  const site = await openSite();
  const ada = await join(site, 'Ada', 'O’Brien');
  const jose = await join(site, 'José', 'García');

  await ada.getByRole('link', { name: 'Search' }).click();
  await ada.getByRole('searchbox').fill('garc jose');
  await ada.keyboard.press('Enter');
  await press(ada, 'Add friend');
  await sees(ada, 'Cancel request');
  await jose.getByRole('link', { name: /^People/ }).click();
  await press(jose, 'Accept');

  await ada.goto('/');
  await ada.getByPlaceholder('What’s new').fill(`Picnic on Sunday\n${'w'.repeat(500)}`);
  await press(ada, 'Post');
  await sees(ada, 'Picnic on Sunday');
  expect(await overflowOf(ada)).toBe(0);
  await site.settle();

  await jose.goto('/');
  await press(jose, 'Like');
  await jose.locator('[data-like-count="1"]').waitFor();
  await jose.getByPlaceholder('Write a comment').fill('I will bring bread');
  await press(jose, 'Send');
  await jose.getByRole('link', { name: 'Ada O’Brien' }).click();
  await jose.getByRole('link', { name: 'Message', exact: true }).click();
  await jose.getByPlaceholder('Write a message').fill('Brown or white?');
  await press(jose, 'Send');
  await site.settle();

  await ada.getByRole('link', { name: /^Notifications/ }).click();
  await ada.getByRole('link', { name: /José García commented on your post/ }).click();
  await sees(ada, 'I will bring bread');
  await ada.getByLabel('More about this post').click();
  await ada.getByRole('link', { name: 'Edit' }).click();
  await ada.getByLabel('Text').fill('Picnic on Saturday');
  await press(ada, 'Save');
  await sees(ada, 'Picnic on Saturday');

  await ada.getByLabel('Your account').click();
  await press(ada, 'Log out');
  await ada.goto('/messages');
  await ada.getByLabel('E-mail').fill(' ADA@example.com');
  await ada.getByLabel('Password', { exact: true }).fill('three quiet herons');
  await press(ada, 'Log in');
  await ada.getByRole('link', { name: /Brown or white/ }).click();
  await ada.getByPlaceholder('Write a message').waitFor();
});
