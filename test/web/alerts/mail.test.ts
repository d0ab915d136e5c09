import { expect, test } from 'vitest';
import { nextDigestTime } from '../../../src/fakebook/delivery/alerts/digest-schedule.ts';
import { createLog } from '../../../src/platform/log.ts';
import { DAY, HOUR } from '../../../src/platform/time/units.ts';
import { atOnce, openNetwork } from '../../support/fakebook.ts';
import { openSiteWithMail, openSmtp, PUBLIC_URL } from '../../support/smtp.ts';

async function openScene(choice) {
  const site = await openSiteWithMail();
  const [ada, ben] = await site.friends('Ada', 'Ben');
  await site.settle();
  await ada.opens('/notifications');
  if (choice) await ada.does('/settings/alerts', { digest: 'off', ...choice });
  const writes = (text) => ben.does(`/users/${ada.id}/messages`, { text });

  /** The mail that Ada is sent after this long. */
  async function mailAfter(ms) {
    await site.settle();
    await atOnce(2, () => site.fakebook.notifications.alerts.mail.sendDue(ada.id, Date.now() + ms));
    return site.smtp.inbox.splice(0);
  }
  return { ...site, ada, ben, writes, mailAfter };
}

test('a member who chose nothing gets no mail', async () => {
  const { writes, mailAfter, redis, keys } = await openScene();
  await writes('Hello');
  expect(await mailAfter(8 * DAY)).toEqual([]);
  expect(await redis.exists(keys.mailWanted)).toBe(0);
});

test('what was missed is mailed after a while, together and once', async () => {
  const { ada, ben, writes, mailAfter } = await openScene({ missed: 'on' });
  await writes('Tea <b>at</b> four?');
  await ben.comments(await ada.posts('Picnic'), 'Yes');
  expect(await mailAfter(0)).toEqual([]);
  const [mail, ...others] = await mailAfter(HOUR);
  expect(others).toEqual([]);
  expect(mail.text).toContain('Ben wrote to you: “Tea <b>at</b> four?”');
  expect(mail.text).toContain('Ben commented on your post');
  expect(mail.html).not.toContain('<b>');
  expect(await mailAfter(DAY)).toEqual([]);
});

test('what was read in time is not mailed', async () => {
  const { ada, writes, mailAfter } = await openScene({ missed: 'on' });
  await ada.opens((await writes('Hello')).split('#')[0]);
  expect(await mailAfter(HOUR)).toEqual([]);
});

test('a mail that the server did not take is sent on the next try', async () => {
  const { ada, fakebook, writes, mailAfter, smtp, settle } = await openScene({ missed: 'on' });
  await writes('Hello');
  await settle();
  await smtp.stop();
  await expect(fakebook.notifications.alerts.mail.sendDue(ada.id, Date.now() + HOUR)).rejects.toThrow();
  await smtp.start();
  expect(await mailAfter(HOUR)).toHaveLength(1);
});

test('a digest holds only what the member may see as it is sent', async () => {
  const { ada, ben, member, mailAfter } = await openScene({ digest: 'daily' });
  const cy = await member('Cy');
  await cy.befriends(ada);
  await ben.posts('Picnic');
  await cy.posts('Private');
  await cy.does(`/users/${ada.id}/block`);
  const [mail, ...others] = await mailAfter(DAY + 2 * HOUR);
  expect(others).toEqual([]);
  expect(mail.text).toContain('Picnic');
  expect(mail.text).not.toMatch(/Private|Cy /);
  expect(await mailAfter(3 * DAY)).toEqual([]);
});

test('a suspended member gets no mail', async () => {
  const { ada, writes, mailAfter, redis, keys } = await openScene({ missed: 'on', digest: 'daily' });
  await writes('Hello');
  await redis.hset(keys.account(ada.id), 'status', 'suspended');
  expect(await mailAfter(2 * DAY)).toEqual([]);
});

test('a digest that fell due while no server ran is sent when one starts', async () => {
  const { ada, ben, redis, keys, prefix, smtp, settle, close } = await openScene({ digest: 'weekly' });
  await ben.posts('Picnic');
  await settle();
  await redis.hset(keys.alerts(ada.id), 'digestAt', Date.now() - 8 * DAY);
  await redis.zadd(keys.mailWanted, Date.now() - DAY, ada.id);
  await close();
  await (await openNetwork({ prefix, smtpUrl: smtp.url, publicUrl: PUBLIC_URL })).settle();
  expect((await smtp.mailTo(ada.email)).subject).toContain('weekly digest');
});

/** A network whose members' digests are all due, and whose jobs have not started. */
async function openMorning(count, smtp) {
  const options = { smtpUrl: smtp.url, publicUrl: PUBLIC_URL, log: createLog('silent') };
  const { fakebook, redis, keys, prefix, friends } = await openNetwork(options);
  const [author, ...readers] = await friends('Ada', ...Array(count).fill('Ben'));
  await fakebook.posts.publish(author, { text: 'Picnic' });
  for (const id of readers) {
    await fakebook.notifications.alerts.choices.choose(id, { missed: false, digest: 'daily' });
    await redis.hset(keys.alerts(id), 'digestAt', Date.now() - 2 * DAY);
  }
  return { fakebook, startProcess: async () => (await openNetwork({ ...options, prefix })).settle() };
}

test('four processes send 23 digests at the first try to a server that allows three connections', async () => {
  const smtp = await openSmtp({ maxClients: 3 });
  const { startProcess } = await openMorning(23, smtp);
  await atOnce(4, startProcess);
  expect(smtp.inbox).toHaveLength(23);
  expect(new Set(smtp.inbox.map(({ to }) => to)).size).toBe(23);
});

test('digests that fail are tried again out of step, a bounded number of times', async () => {
  const smtp = await openSmtp();
  const { fakebook, startProcess } = await openMorning(4, smtp);
  await smtp.stop();
  await startProcess();
  const retries = (await fakebook.system.tasks.queue.getDelayed()).filter(
    ({ name }) => name === 'mail-member',
  );
  expect(retries).toMatchObject(Array(4).fill({ opts: { attempts: 5, backoff: { jitter: 0.5 } } }));
  expect(new Set(retries.map(({ delay }) => delay)).size).toBeGreaterThan(1);
  await smtp.start();
  for (const job of retries) await job.promote();
  await expect.poll(() => smtp.inbox.length).toBe(4);
});

test('a nudge brings a member’s turn forward, and never puts it off', async () => {
  const { ada, ben, fakebook, redis, keys } = await openScene({ missed: 'on' });
  const turnAfterNudge = async (turn) => {
    await redis.zadd(keys.mailWanted, turn, ada.id);
    await fakebook.notifications.alerts.mail.nudge([ada.id, ben.id]);
    return Number(await redis.zscore(keys.mailWanted, ada.id));
  };
  const soon = Date.now() + HOUR / 10;
  expect(await turnAfterNudge(soon)).toBe(soon);
  expect(await turnAfterNudge(soon + DAY)).toBeLessThan(soon + HOUR);
  expect(await redis.zscore(keys.mailWanted, ben.id)).toBeNull();
});

test('mornings keep their hour across a change of the clocks', async () => {
  const saturday = Date.parse('2026-03-28T12:00Z');
  expect(await nextDigestTime('daily', 'Europe/Berlin', saturday)).toBe(Date.parse('2026-03-29T05:00Z'));
  expect(await nextDigestTime('weekly', 'Europe/Berlin', saturday)).toBe(Date.parse('2026-03-30T05:00Z'));
});

test('one POST without a login unsubscribes, and opening the link does not', async () => {
  const { ada, ben, fakebook, visitor, writes, mailAfter } = await openScene({ missed: 'on' });
  await writes('Hello');
  const [{ headers }] = await mailAfter(HOUR);
  expect(JSON.stringify(headers.get('list'))).toContain('One-Click');
  const path = headers.get('list').unsubscribe.url.replace(PUBLIC_URL, '');
  expect((await visitor().opens(path)).status).toBe(200);
  expect((await visitor().sends(path.replace(`=${ada.id}.`, `=${ben.id}.`))).status).toBe(404);
  expect((await fakebook.notifications.alerts.choices.of(ada.id)).missed).toBe(true);
  expect((await visitor().uploads(path, [], { 'List-Unsubscribe': 'One-Click' })).status).toBe(200);
  expect((await fakebook.notifications.alerts.choices.of(ada.id)).missed).toBe(false);
});

test('the choice is exported, rebuilt and erased', async () => {
  const { ada, fakebook, redis, keys } = await openScene({ digest: 'daily' });
  const { upkeep } = fakebook.notifications.alerts;
  expect((await upkeep.export(ada.id)).alerts.mail).toEqual({ missed: false, digest: 'daily' });
  await redis.del(keys.mailWanted);
  expect((await fakebook.check()).join()).toContain('mail round');
  await upkeep.rebuild();
  expect((await fakebook.check()).join()).not.toContain('mail round');
  await upkeep.erase(ada.id);
  expect([await redis.exists(keys.mailWanted), await redis.exists(keys.alerts(ada.id))]).toEqual([0, 0]);
});
