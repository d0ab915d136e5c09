import ICAL from 'ical.js';
import { expect, test } from 'vitest';
import { toICalendar } from '../../../src/fakebook/content/events/icalendar.ts';

const AWKWARD = String.raw`Tea, cake; C:\new`;

function calendarOf(name, text) {
  const event = { title: AWKWARD, place: AWKWARD, schedule: { time: '19:00' } };
  const date = { number: 1, day: '2090-03-19', start: 0, end: 1000 };
  return toICalendar(name, 'https://example.org', [
    { post: { id: 1, publishedAt: 0, text, event }, date },
  ] as never);
}

const entryOf = (source) =>
  new ICAL.Event(new ICAL.Component(ICAL.parse(source)).getFirstSubcomponent('vevent'));

test('a calendar app reads every text as it was typed, line breaks included', async () => {
  const description = `Bring:\n\n  ${AWKWARD}\nEND:VEVENT`;
  const source = await calendarOf(`${AWKWARD}\nClub`, description);
  expect(entryOf(source)).toMatchObject({ summary: AWKWARD, location: AWKWARD, description });
  for (const property of ['NAME', 'X-WR-CALNAME'])
    expect(source.split('\r\n')).toContain(String.raw`${property}:Tea\, cake\; C:\\new\nClub`);
});

test('a long description is not cut inside a link', async () => {
  const start = 'A line\n'.repeat(141);
  const { description } = entryOf(await calendarOf('Club', `${start}https://example.org/directions`));
  expect(description).toBe(`${start.trim()}…`);
});
