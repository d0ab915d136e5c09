import { existsSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { DeprecatedNames } from '../../src/fakebook/deprecated.ts';
import { Forbidden } from '../../src/index.ts';
import { createLog } from '../../src/platform/log.ts';
import { packagePath } from '../../src/platform/package.ts';
import { openNetwork, PASSWORD } from '../support/fakebook.ts';
import { samplePhoto } from '../support/images.ts';
import { openSite } from '../support/site.ts';

/** Ada is the admin, and Ben's friend. Ben has a post with a poll, and a group. */
async function openScene() {
  const logged = [];
  const log = createLog('warn', { write: (line) => logged.push(JSON.parse(line).msg) });
  const site = await openSite({}, { log });
  const { fakebook } = site;
  const signUp = (name) =>
    fakebook.accounts.signUp({ name, email: `${name}@example.com`, password: PASSWORD });
  const [ada, ben, cy] = [await signUp('Ada'), await signUp('Ben'), await signUp('Cy')];
  await site.befriend(ada, ben);
  const { id: postId } = await fakebook.posts.publish(ben, {
    text: 'Picnic?',
    poll: { options: ['Yes', 'No'] },
  });
  const groupId = await fakebook.groups.create(ben, { name: 'Choir', privacy: 'open' });
  return { ...site, logged, ada, ben, cy, postId, groupId };
}

type Scene = Awaited<ReturnType<typeof openScene>>;

const idsOf = (items) => items.map(({ id }) => id);

/** Each name of version 0.1, used as a program of that time would. */
const uses: Record<keyof DeprecatedNames, (scene: Scene) => Promise<void>> = {
  async store({ fakebook: { store }, ada }) {
    expect(await store.redis.hget(store.keys.account(ada), 'email')).toBe('ada@example.com');
  },
  async log({ fakebook, logged }) {
    fakebook.log.warn('Mind the gap');
    expect(logged).toContain('Mind the gap');
  },
  async tasks({ fakebook, settle }) {
    const handler = vi.fn();
    await fakebook.tasks.define('greet', handler).enqueue({ name: 'Ada' });
    await settle();
    expect(handler).toHaveBeenCalledWith({ name: 'Ada' });
  },
  async files({ fakebook }) {
    await fakebook.files.put('notes/a', packagePath('LICENSE'));
    expect(await fakebook.files.has('notes/a')).toBe(true);
  },
  async scratch({ fakebook }) {
    expect(await fakebook.scratch.withFolder(async (folder) => existsSync(folder))).toBe(true);
  },
  async mailer({ fakebook }) {
    expect(fakebook.mailer.isOn).toBe(false);
    expect(fakebook.mailer.link('/login')).toMatch(/\/login$/);
  },
  async people({ fakebook, ada, ben }) {
    expect(await fakebook.people.get(ada, ben)).toMatchObject({ id: ben, fullName: 'Ben' });
  },
  async network({ fakebook }) {
    await fakebook.network.change({ name: 'The Club', signup: 'invite' });
    expect(await fakebook.network.settings()).toMatchObject({ name: 'The Club' });
  },
  async loader({ fakebook, ada, cy }) {
    await fakebook.loader.friendships([[ada, cy]]);
    expect(idsOf(await fakebook.profiles.allFriends(cy))).toEqual([ada]);
  },
  async processes({ fakebook }) {
    await fakebook.processes.report('web-1', { requests: 3 }, 60_000);
    expect(await fakebook.processes.reports(60_000)).toEqual([{ requests: 3 }]);
  },
  async upkeep({ fakebook, ada }) {
    await fakebook.system.store.redis.zadd(fakebook.system.store.keys.birthdays, 101, ada);
    await fakebook.upkeep.find(({ name }) => name === 'birthdays').erase(ada);
    expect(await fakebook.system.store.redis.zcard(fakebook.system.store.keys.birthdays)).toBe(0);
  },
  async darkroom({ fakebook, ada, dataDir }) {
    const path = join(dataDir, 'me.jpg');
    await writeFile(path, await samplePhoto({ width: 64, height: 48 }));
    const place = { kind: 'member', id: ada } as const;
    const photos = await fakebook.darkroom.attach(place, [{ path, name: 'me.jpg' }], async (made) => made);
    expect(photos).toMatchObject([{ width: 64, height: 48 }]);
  },
  async sessions({ fakebook, ada }) {
    const token = await fakebook.sessions.start(ada, 'A phone');
    expect(await fakebook.sessions.resume(token)).toMatchObject({ account: { id: ada } });
  },
  async security({ fakebook, ada }) {
    await fakebook.security.confirmPassword(ada, PASSWORD);
    await expect(fakebook.security.confirmPassword(ada, 'a wrong secret')).rejects.toThrow('password');
  },
  async downloads({ fakebook, ada }) {
    await fakebook.downloads.ask(ada);
    expect(await fakebook.downloads.state(ada)).toMatchObject({ isBeingMade: true });
  },
  async imports({ fakebook, ada }) {
    expect(await fakebook.imports.status(ada)).toMatchObject({ hasImported: false, postCount: 0 });
  },
  async birthdays({ fakebook, ada, ben }) {
    await fakebook.birthdays.set(ben, { month: 1, day: 31 });
    const upcoming = await fakebook.birthdays.upcoming(ada, 'UTC', Date.parse('2030-01-30'));
    expect(upcoming).toMatchObject([{ id: ben, inDays: 1 }]);
  },
  async suggestions({ fakebook, befriend, ada, ben, cy }) {
    await befriend(ben, cy);
    expect(await fakebook.suggestions.list(ada)).toMatchObject([{ id: cy, mutualCount: 1 }]);
  },
  async reader({ fakebook, ada, postId }) {
    expect(await fakebook.reader.get(ada, postId)).toMatchObject({ text: 'Picnic?' });
  },
  async likes({ fakebook, ada, ben, postId }) {
    await fakebook.likes.like(ada, postId);
    expect(idsOf((await fakebook.likes.likers(ben, postId)).items)).toEqual([ada]);
  },
  async polls({ fakebook, ada, postId }) {
    await fakebook.polls.vote(ada, postId, 1);
    expect(JSON.stringify(await fakebook.posts.reader.get(ada, postId))).toContain('"voterCount":1');
  },
  async collections({ fakebook, ada, postId }) {
    await fakebook.collections.save(ada, postId, true);
    expect(idsOf((await fakebook.collections.saved(ada)).items)).toEqual([postId]);
  },
  async inbox({ fakebook, ada, ben }) {
    const id = await fakebook.messages.sendTo(ada, ben, { text: 'Hello' });
    expect(await fakebook.inbox.get(ben, id)).toMatchObject({ messages: [{ text: 'Hello' }] });
  },
  async groupChats({ fakebook, befriend, ada, ben, cy }) {
    await befriend(ada, cy);
    const id = await fakebook.groupChats.start(ada, { name: 'Trip', memberIds: [ben, cy] });
    expect(await fakebook.messages.inbox.get(cy, id)).toMatchObject({ name: 'Trip' });
  },
  async memberships({ fakebook, ada, groupId }) {
    const follow = vi.fn();
    fakebook.memberships.onLeave(follow);
    await fakebook.memberships.join(ada, groupId);
    expect(idsOf(await fakebook.groups.reader.mine(ada))).toEqual([groupId]);
    expect(follow).not.toHaveBeenCalled();
    await fakebook.memberships.leave(ada, groupId);
    expect(follow.mock.calls).toEqual([[ada, groupId]]);
  },
  async groupReader({ fakebook, ben, groupId }) {
    expect(await fakebook.groupReader.get(ben, groupId)).toMatchObject({ name: 'Choir' });
  },
  async peopleSearch({ fakebook, ada, ben }) {
    expect(idsOf(await fakebook.peopleSearch.find(ada, 'ben'))).toEqual([ben]);
  },
  async postSearch({ fakebook, ada, postId }) {
    expect(idsOf((await fakebook.postSearch.find(ada, 'picnic')).items)).toEqual([postId]);
  },
  async alerts({ fakebook, ada }) {
    await fakebook.alerts.choices.choose(ada, { missed: false, digest: 'weekly' });
    expect(await fakebook.alerts.choices.of(ada)).toMatchObject({ missed: false, digest: 'weekly' });
  },
  async live({ fakebook, ada, ben }) {
    const { sessions } = fakebook.accounts;
    const session = await sessions.resume(await sessions.start(ada));
    const send = vi.fn();
    await fakebook.live.open(ada, session.id, [], { send, close() {} });
    expect(fakebook.live.count).toBe(1);
    send.mockClear();
    await fakebook.messages.sendTo(ben, ada, { text: 'Hello' });
    await expect.poll(() => send).toHaveBeenCalled();
  },
  async blocks({ fakebook, ada, ben }) {
    await fakebook.blocks.block(ada, ben);
    expect(idsOf(await fakebook.blocks.list(ada))).toEqual([ben]);
  },
  async quiet({ fakebook, ada, ben }) {
    await fakebook.quiet.muteMember(ada, ben, true);
    expect(idsOf(await fakebook.quiet.mutedMembers(ada))).toEqual([ben]);
  },
  async reports({ fakebook, ada, postId }) {
    await fakebook.reports.file(ada, { kind: 'post', postId });
    expect(await fakebook.admin.moderation.queue(ada)).toMatchObject({ count: 1 });
  },
  async administration({ fakebook, ada, ben }) {
    expect(await fakebook.administration.member(ada, ben)).toMatchObject({ email: 'ben@example.com' });
  },
  async moderation({ fakebook, ada, postId }) {
    await fakebook.safety.reports.file(ada, { kind: 'post', postId });
    const [report] = (await fakebook.moderation.queue(ada)).items;
    await fakebook.moderation.close(ada, report.id, { remove: false });
    expect(await fakebook.moderation.queue(ada)).toMatchObject({ count: 0 });
  },
  async invitations({ fakebook, ada }) {
    const code = await fakebook.invitations.create(ada, { days: 1, uses: 2 });
    expect(await fakebook.invitations.find(code)).toMatchObject({ inviterId: ada, usesLeft: 2 });
  },
  async health({ fakebook, ada }) {
    expect(await fakebook.health.report(ada)).toMatchObject({ memberCount: 3 });
  },
  async backups({ fakebook, dataDir }) {
    const path = join(dataDir, 'all.fakebook');
    const { bytes } = await fakebook.backups.write(path);
    expect(statSync(path).size).toBe(bytes);
  },
  async departures({ fakebook: { departures, admin }, ada, ben }) {
    const statusOfBen = async () => (await admin.member(ada, ben)).status;
    expect(departures.graceDays).toBe(14);
    await departures.leave(ben);
    expect(await statusOfBen()).toBe('leaving');
    await departures.admit(ben);
    expect(await statusOfBen()).toBeUndefined();
    expect(await departures.change(ben, 'suspended')).toBe(true);
    await expect(departures.admit(ben)).rejects.toThrow(Forbidden);
  },
};

test.each(Object.entries(uses))('fakebook.%s still works', async (name, use) => {
  const scene = await openScene();
  const getter = vi.fn().mockReturnValue(scene.fakebook[name]);
  Object.defineProperty(scene.fakebook, name, { get: getter });
  await use(scene);
  expect(getter).toHaveBeenCalled();
});

test('no deprecated name is left out above, or lost in a spread', async () => {
  const { fakebook } = await openNetwork();
  const names = Object.keys(Reflect.construct(DeprecatedNames, [fakebook]));
  expect(Object.keys(uses).sort()).toEqual(names.sort());
  expect(Object.keys({ ...fakebook })).toEqual(expect.arrayContaining(names));
});
