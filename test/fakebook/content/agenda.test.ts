import { expect, test } from 'vitest';
import { everyPage, openNetwork } from '../../support/fakebook.ts';

test('upcoming dates page to the last, and a broken link onward is refused', async () => {
  const { fakebook, member } = await openNetwork();
  const ada = await member('Ada');
  const { events } = fakebook;
  await events.create(ada, { title: 'Choir', date: '2099-01-01', zone: 'UTC', repeat: 'weekly' });
  expect(await everyPage((cursor) => events.agenda.upcoming(ada, undefined, cursor))).toHaveLength(53);
  await expect(events.agenda.upcoming(ada, undefined, 'soon')).rejects.toThrow('not valid');
});
