export const eventRefusals = {
  blankTitle: 'Give the event a name.',
  badDate: 'Enter a date, such as 2030-01-31.',
  badTime: 'Enter a time, such as 19:30.',
  badRepeat: 'Choose how often it repeats from the list.',
  badAnswer: 'Answer going, maybe or no.',
  endWithoutStart: 'Enter a start time too, or leave both times empty for all day.',
  endsBeforeStart: 'It must end after it starts.',
  untilBeforeStart: 'The repeats cannot end before the first date.',
  allPast: 'That date has passed. Choose one that is still to come.',
  isOver: 'This date has passed, so answers are closed.',
  isCancelled: 'This date is cancelled, so answers are closed.',
  notHost: 'Only the host can change this event.',
  tooLong: (days: number) => `An event can last up to ${days} days.`,
  tooManyDates: (most: number) => `An event can have up to ${most} dates. End the repeats sooner.`,
  badCapacity: (most: number) => `Enter a number from 1 to ${most.toLocaleString('en')}, or leave it empty.`,
};

export const repeatLabels = {
  never: 'Does not repeat',
  weekly: 'Every week',
  fortnightly: 'Every two weeks',
  monthly: 'Every month, on the same date',
  monthlyWeekday: 'Every month, on the same weekday',
};

export const answerLabels = { going: 'Going', waiting: 'Waiting list', maybe: 'Maybe', no: 'Can’t go' };
