import type { Choices, SeededRandom } from './random.ts';

interface Subject {
  /** In an opening, `*` stands for one of the things. */
  openings: Choices<string>;
  things: Choices<string>;
  endings: Choices<string>;
  /** Each fits any post on the subject. */
  comments: Choices<string>;
}

const SUBJECTS: Choices<Subject> = [
  {
    openings: [
      'Made * from scratch tonight.',
      'Third attempt at *, and it finally worked.',
      "Found my grandmother's recipe for * in the back of a drawer.",
      'I have cooked far too much *.',
    ],
    things: [
      'lasagne',
      'sourdough',
      'dal',
      'jollof rice',
      'apple crumble',
      'ramen',
      'pumpkin soup',
      'focaccia',
    ],
    endings: [
      'Come hungry.',
      'The kitchen may never recover.',
      'The secret is more butter.',
      'Leftovers for anyone who brings a box 🍲',
    ],
    comments: ['Recipe, please!', 'On my way with a fork.', 'Save me some 😋', 'You have to teach me.'],
  },
  {
    openings: [
      'Up at six to walk to *.',
      'Cycled out to * and back.',
      'Spent the whole afternoon at *.',
      'Took a wrong turn and ended up at *.',
    ],
    things: [
      'the lighthouse',
      'the old quarry',
      'the lake',
      'the top of the ridge',
      'the harbour',
      'the waterfall',
    ],
    endings: [
      'Worth every blister.',
      'It rained, of course.',
      'Not another soul in sight.',
      'Who is in for next time?',
      'My legs have filed a complaint.',
    ],
    comments: [
      'Take me along next time.',
      'I love it there.',
      'How long did it take you?',
      'We went last year. Beautiful.',
    ],
  },
  {
    openings: [
      'Does anyone have * I could borrow?',
      'Looking for *, just for the weekend.',
      'Long shot: who has * they never use?',
    ],
    things: [
      'a ladder',
      'a tent',
      'a sewing machine',
      'a drill',
      'a roof box',
      'a very large saucepan',
      'a projector',
    ],
    endings: ['I pay in cake.', 'I can pick it up.', 'Please do not ask why.', 'Back by Monday, I promise.'],
    comments: [
      'I do! Come by after six.',
      'I will ask my neighbour.',
      'I think there is one in the garage.',
      'Sent you a message.',
    ],
  },
  {
    openings: [
      'Week three of learning *.',
      'Signed up for a class in *.',
      'Back to * after ten years away.',
      'Nobody warned me how hard * would be.',
    ],
    things: [
      'pottery',
      'Italian',
      'tango',
      'woodwork',
      'sign language',
      'chess',
      'watercolour',
      'jazz piano',
    ],
    endings: [
      'I am terrible and I love it.',
      'Slow progress is still progress.',
      'All tips welcome.',
      'The teacher is very patient.',
    ],
    comments: [
      'Good for you!',
      'It gets easier, honestly.',
      'I have always wanted to try that.',
      'Keep going 💪',
    ],
  },
  {
    openings: [
      'The * are finally coming up.',
      'Something has been eating my *.',
      'Planted two rows of * today.',
      'Garden report: the * have taken over.',
    ],
    things: ['tomatoes', 'sunflowers', 'strawberries', 'beans', 'courgettes', 'tulips'],
    endings: [
      'The slugs are watching.',
      'I check on them every hour.',
      'Gardening teaches humility.',
      'Next year I will have a plan 🌱',
    ],
    comments: [
      'Mine did the same.',
      'Try coffee grounds.',
      'I could never keep them alive.',
      'I will swap you for some mint.',
    ],
  },
  {
    openings: [
      '* at ours on Saturday.',
      '* on Friday, from seven.',
      '* this Sunday, if enough of you are free.',
    ],
    things: ['Board games', 'Film night', 'Pancakes', 'A barbecue', 'Quiz night', 'Karaoke'],
    endings: [
      'Children and dogs welcome.',
      'Bring a chair.',
      'Say below if you can come.',
      'No need to bring anything 🎉',
    ],
    comments: [
      'Count me in!',
      'We will be a bit late.',
      'Away that day, sadly. Next time!',
      'I will bring dessert.',
    ],
  },
  {
    openings: [
      'The cat has claimed *.',
      'Came home to find the dog asleep on *.',
      'The puppy has discovered *.',
    ],
    things: ['my keyboard', 'the clean laundry', 'the new sofa', 'my best jumper', 'the jigsaw'],
    endings: ['No remorse whatsoever.', 'Negotiations continue.', 'I only pay the rent here.'],
    comments: [
      '😂',
      'It is their house now.',
      'Ours is exactly the same.',
      'And you would not have it any other way.',
    ],
  },
  {
    openings: ['Some news: *!', 'I can finally say it: *.', 'It took a while, but *.'],
    things: [
      'I got the job',
      'we have the keys',
      'I passed my driving test',
      'the thesis is handed in',
      'I ran my first 10k',
    ],
    endings: [
      'Thank you all for putting up with me.',
      'Still cannot quite believe it.',
      'Now to sleep for a week.',
    ],
    comments: ['Congratulations!', 'So proud of you ❤️', 'Never doubted it.', 'This calls for a celebration.'],
  },
];

/** A post's text, and the comments that would suit it. */
export function inventTexts(random: SeededRandom): { text: string; comments: Choices<string> } {
  const { openings, things, endings, comments } = random.pick(SUBJECTS);
  const opening = random.pick(openings).replace('*', random.pick(things));
  return { text: opening + random.pick([' ', ' ', ' ', '\n\n']) + random.pick(endings), comments };
}
