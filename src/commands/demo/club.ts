import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { dateIn, SERVER_ZONE } from '../../platform/time/zones.ts';
import { addFile, addVideo } from './attachments.ts';
import { type Drawing, drawings } from './drawings.ts';
import { addHistory } from './history.ts';
import { withUploads } from './pictures.ts';
import type { Neighbour } from './story.ts';

/** A group with a poll, a weekly event, an album, a video and a file, and the things that bring people back. */
export async function addClub(fakebook: Fakebook, ids: Record<Neighbour, MemberId>): Promise<void> {
  const { groups, posts, events } = fakebook;
  const { memberships } = fakebook.groups;
  const { polls, collections } = fakebook.posts;
  const { birthdays } = fakebook.profiles;
  const { loader } = fakebook.system;
  const today = await dateIn(SERVER_ZONE);
  const draw = (drawing: Drawing) => [{ svg: drawings[drawing] }];

  const groupId = await groups.create(ids.ada, {
    name: 'Sunday walkers',
    about: 'Slow walks, long lunches.',
    privacy: 'closed',
  });
  await withUploads(fakebook, draw('morning'), ([cover]) => groups.setCover(ids.ada, groupId, cover));
  for (const who of [ids.ming, ids.anne, ids.ben, ids.tom]) await memberships.admit(ids.ada, groupId, who);
  await memberships.join(ids.priya, groupId);
  await groups.create(ids.anne, { name: 'Lane choir', about: 'No audition, no excuses.', privacy: 'open' });

  const date = today
    .add({ days: 14 - today.dayOfWeek - (today.dayOfWeek < 6 ? 7 : 0) })
    .toPlainDate()
    .toString();
  const walk = {
    title: 'Ridge walk',
    place: 'The bus stop',
    date,
    time: '09:30',
    zone: SERVER_ZONE,
    repeat: 'weekly',
    isEndless: true,
    capacity: 8,
  };
  const eventId = await events.create(ids.ming, { ...walk, groupId });
  await events.guests.invite(ids.ming, eventId, [ids.ada, ids.anne, ids.tom]);
  await events.answerAll(ids.anne, eventId, 'going');
  await events.answer(ids.tom, eventId, 'going');
  await events.guests.message(ids.ming, eventId, { text: 'The top path is muddy, so bring boots.' });

  const album = await posts.publish(ids.anne, {
    text: 'Add yours!',
    albumTitle: 'Autumn on the ridge',
    groupId,
  });
  await withUploads(fakebook, draw('autumn'), (photos) =>
    posts.publish(ids.ming, { text: '', albumId: album.id, photos }),
  );

  await addHistory(fakebook, ids, groupId);
  await addFile(fakebook, ids.ming, groupId);
  await addVideo(fakebook, ids.tom, groupId);

  const poll = { options: ['The Plough', 'José’s bakery', 'Sandwiches at the top'] };
  const { id } = await posts.publish(ids.anne, { text: 'Where shall we have lunch?', groupId, poll });
  for (const [who, option] of [
    [ids.ada, 1],
    [ids.ben, 1],
    [ids.ming, 2],
    [ids.tom, 0],
    [ids.anne, 1],
  ] as const)
    await polls.vote(who, id, option);

  const notice = await posts.publish(ids.ada, {
    text: '*The footbridge is closed*, so we go by the ford. Please bring:\n- boots\n- _dry_ socks',
    format: 'marked',
    groupId,
    isAnnouncement: true,
  });
  for (const who of [ids.ming, ids.anne]) await posts.announcements.confirm(who, notice.id);

  await collections.save(ids.ada, eventId, true);
  const mistake = await posts.publish(ids.ada, { text: 'Has anyone seen my glasses? Never mind.' });
  await posts.trash.put(ids.ada, mistake.id);
  await posts.publish(ids.ada, {
    text: 'Happy birthday, Ben! 🎂',
    publishAt: today.add({ days: 3 }).epochMilliseconds,
  });
  for (const [who, days] of [
    [ids.ben, 3],
    [ids.linh, 20],
  ] as const) {
    const { month, day } = today.add({ days });
    await birthdays.set(who, { month, day });
  }
  const publishedAt = today.subtract({ years: 4 }).epochMilliseconds;
  await loader.posts([
    { authorId: ids.ada, text: 'We have the keys to number 12!', audience: 'friends', publishedAt },
  ]);
}
