/** Who sees a post, as its card and the composer say it. */
export const audiences = {
  friends: { icon: 'people', label: 'Friends' },
  members: { icon: 'town', label: 'All members' },
  me: { icon: 'lock', label: 'Only me' },
  group: { icon: 'group', label: 'Group' },
};

export const repeatLabels = {
  never: 'Does not repeat',
  weekly: 'Every week',
  fortnightly: 'Every two weeks',
  monthly: 'Every month, on the same date',
  monthlyWeekday: 'Every month, on the same weekday',
};

export const answerLabels = { going: 'Going', waiting: 'Waiting list', maybe: 'Maybe', no: 'Can’t go' };
