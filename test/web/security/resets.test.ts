import { expect, test } from 'vitest';
import { atOnce } from '../../support/fakebook.ts';
import { openSite } from '../../support/site.ts';
import { openSiteWithMail, PUBLIC_URL } from '../../support/smtp.ts';

const password = 'three quiet herons';

test('a mailed link leads to PUBLIC_URL, survives being opened, and works once', async () => {
  const site = await openSiteWithMail({}, { siteName: 'Tom & <Co>' });
  const ada = await site.member('Ada');
  const visitor = site.visitor();
  await visitor.sends('/reset', { email: ada.email }, { Host: 'elsewhere.example' });
  const { link, ticket, text, html } = await site.smtp.mailTo(ada.email);
  expect(link).toBe(`${PUBLIC_URL}/reset/password?ticket=${ticket}`);
  expect(text).toContain('Tom & <Co>');
  expect(html).toContain(`href="${link}"`);
  expect(html).not.toContain('<Co>');

  expect((await visitor.opens(`/reset/password?ticket=${ticket}`)).status).toBe(200);
  expect((await visitor.sends('/reset/password', { ticket, password: 'password' })).status).toBe(422);
  const answers = await atOnce(3, () => visitor.sends('/reset/password', { ticket, password }));
  expect(answers.map(({ status }) => status).sort()).toEqual([303, 410, 410]);
  expect((await ada.opens('/friends')).status).toBe(303);
  await visitor.does('/login', { email: ada.email, password });
});

test('a link is stored hashed, and expires within the hour', async () => {
  const { member, visitor, smtp, redis, keysLike } = await openSiteWithMail();
  const ada = await member('Ada');
  await visitor().does('/reset', { email: ada.email });
  const { ticket } = await smtp.mailTo(ada.email);
  const [key] = await keysLike('ticket:*');
  expect(key + JSON.stringify(await redis.hgetall(key))).not.toContain(ticket);
  expect(await redis.ttl(key)).toSatisfy((seconds) => seconds > 0 && seconds <= 3600);
});

test('an unknown address gets the same answer, and no mail', async () => {
  const { member, visitor, smtp, settle } = await openSiteWithMail();
  const { email } = await member('Ada');
  expect(await visitor().does('/reset', { email: 'nobody@example.com' })).toBe(
    await visitor().does('/reset', { email }),
  );
  await settle();
  expect(smtp.inbox.map(({ to }) => to)).toEqual([email]);
});

test('with no mail, the page says to ask the admin', async () => {
  expect((await (await openSite()).visitor().opens('/reset')).words).toContain('Ask its admin');
});

async function waitingJob({ fakebook }, tries) {
  const find = async () =>
    (await fakebook.system.tasks.queue.getDelayed()).find((job) => job?.name === 'mail-reset');
  await expect.poll(async () => (await find())?.attemptsMade).toBe(tries);
  return find();
}

test('mail waits for a server that is down, and arrives when it is back', async () => {
  const site = await openSiteWithMail();
  const ada = await site.member('Ada');
  await site.smtp.stop();
  await site.visitor().does('/reset', { email: ada.email });
  const job = await waitingJob(site, 1);
  expect(job.data).toEqual({ memberId: ada.id });

  await site.smtp.start();
  await job.promote();
  await site
    .visitor()
    .does('/reset/password', { ticket: (await site.smtp.mailTo(ada.email)).ticket, password });
});

test('after five tries mail joins the failed list, which does not quote the address', async () => {
  const site = await openSiteWithMail();
  await site.visitor().does('/signup', { name: 'Ada', email: 'bounce@example.com', password });
  await site.visitor().does('/reset', { email: 'bounce@example.com' });
  for (const tries of [1, 2, 3, 4]) await (await waitingJob(site, tries)).promote();
  await expect.poll(() => site.fakebook.system.tasks.queue.getFailedCount()).toBe(1);
  const [job] = await site.fakebook.system.tasks.queue.getFailed();
  expect(job.failedReason).toContain('550');
  expect(JSON.stringify(job)).not.toContain('bounce@');
});
