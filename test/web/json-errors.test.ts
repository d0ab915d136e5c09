import { expect, test } from 'vitest';
import { openSite } from '../support/site.ts';

const FROM_SCRIPT = { Accept: 'text/vnd.turbo-stream.html' };

test('a script is told the code of a refusal, beside its sentence and field', async () => {
  const site = await openSite();
  const ada = await site.member('Ada');
  const post = await ada.posts('Hello');

  const refused = await ada.sends(`/posts/${post}/comments`, {}, FROM_SCRIPT);
  expect(refused.body).toEqual({ code: 'blank-text', message: expect.any(String), field: 'text' });

  const missing = await ada.sends(`/posts/${post + 1}/like`, {}, FROM_SCRIPT);
  expect(missing.body).toEqual({ code: 'not-found', message: expect.any(String) });
});
