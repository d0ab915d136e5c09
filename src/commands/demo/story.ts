import type { Audience } from '../../fakebook/model/post.ts';
import type { Reaction } from '../../fakebook/model/reaction.ts';

import type { Drawing, Looks } from './drawings.ts';

export const DEMO_LOGIN = { email: 'ada@example.com', password: 'fakebook-demo' };

/** The invented neighbours of Willow Lane. Each logs in as `<key>@example.com`, but `samira` has no address. */
export const cast = {
  ada: {
    name: 'Ada',
    surname: 'Okafor',
    about: 'Number 12. Two children, one allotment, too many courgettes.',
  },
  ben: { name: 'Ben', surname: 'O’Brien', about: 'Mends bicycles on Saturdays. Bring biscuits.' },
  jose: { name: 'José', surname: 'García', about: 'Baker. Up before the birds.' },
  ming: { name: '李明', surname: '', about: 'Walking every hill within a bus ride. 大家好！' },
  anne: { name: 'Anne-Marie', surname: 'Dubois', about: 'Runs the choir and, some say, the street.' },
  linh: { name: 'Linh', surname: 'Nguyễn', about: 'Teaches year four.' },
  samira: { name: 'Samira', surname: 'Haddad', about: 'New at number 3.' },
  tom: { name: 'Tom', surname: 'Lindqvist', about: 'Has a ladder that you can borrow.' },
  priya: { name: 'Priya', surname: 'Raman', about: 'Keeper of the street’s bees.' },
};

export type Neighbour = keyof typeof cast;

export const portraits: Partial<Record<Neighbour, Looks>> = {
  ada: ['#f0b457', '#9a6240', '#2a1c17', 122],
  ben: ['#8fb7a3', '#f0c4a2', '#b85c2a', 90],
  anne: ['#c9a0b4', '#eec09e', '#d8d4d0', 108],
  ming: ['#9cb8dc', '#ecc79c', '#201c1e', 90],
  jose: ['#e79a7c', '#cf9668', '#3a2a22', 94],
};

export const friendships: Partial<Record<Neighbour, Neighbour[]>> = {
  ada: ['ben', 'jose', 'ming', 'anne', 'linh'],
  ben: ['jose', 'anne', 'tom', 'priya', 'ming'],
  anne: ['jose', 'linh', 'tom', 'samira', 'priya', 'ming'],
  linh: ['samira', 'tom', 'jose'],
};

export interface StoryPost {
  by: Neighbour;
  hoursAgo: number;
  text: string;
  audience?: Audience;
  wall?: Neighbour;
  photos?: [drawing: Drawing, alt: string][];
  likes?: Partial<Record<Neighbour, Reaction>>;
  comments?: [by: Neighbour, text: string][];
}

export const posts: StoryPost[] = [
  {
    by: 'anne',
    hoursAgo: 190,
    audience: 'members',
    text: 'Welcome to Willow Lane, everyone! This is ours: no adverts, no strangers. Be kind, and put your bins out on Tuesday.',
    likes: { ada: 'love', ben: 'like', jose: 'like', tom: 'celebrate', priya: 'like', linh: 'like' },
    comments: [
      ['tom', 'Wednesday, surely?'],
      ['anne', 'Tuesday night, Tom.'],
    ],
  },
  {
    by: 'ada',
    hoursAgo: 120,
    audience: 'me',
    text: 'Note to self: order seed potatoes, and return Tom’s ladder.',
  },
  {
    by: 'ben',
    hoursAgo: 70,
    audience: 'members',
    text: 'Free to a good home: one small red bicycle, outgrown in a single summer. New brakes, loud bell. #giveaway',
    photos: [['bicycle', 'A small red bicycle']],
    likes: { anne: 'like', priya: 'like' },
    comments: [
      ['ada', 'Yes please! Chidi has been asking since March.'],
      ['ben', 'It’s yours. Come by on Saturday.'],
    ],
  },
  {
    by: 'linh',
    hoursAgo: 47,
    wall: 'ada',
    text: 'Thank you for the courgettes. All eleven of them. 🥒',
    likes: { ada: 'laugh', jose: 'laugh' },
  },
  {
    by: 'ada',
    hoursAgo: 26,
    text: 'The sunflowers are now officially taller than both children. #garden',
    photos: [['sunflowers', 'Seven tall sunflowers against a blue sky']],
    likes: { ben: 'wow', linh: 'love', anne: 'like' },
    comments: [['linh', 'Save some seeds for my class?']],
  },
  {
    by: 'jose',
    hoursAgo: 5,
    audience: 'members',
    text: 'Six loaves left over this morning. They are on the wall outside the bakery, first come, first served. 🥖',
    likes: { ada: 'love', ben: 'like', anne: 'like' },
    comments: [['ben', 'Five.']],
  },
  {
    by: 'ming',
    hoursAgo: 2,
    text: 'Up on the ridge before breakfast. Worth every step. 早上好！ #walks',
    photos: [
      ['dawn', 'Purple hills at sunrise'],
      ['morning', 'Green hills in the morning'],
      ['autumn', 'Bracken on the way down'],
    ],
    likes: { anne: 'wow', ben: 'love', ada: 'like' },
    comments: [['anne', 'What a morning! Take us with you next time.']],
  },
];

export const conversation: [by: Neighbour, to: Neighbour, text: string][] = [
  ['ada', 'ben', 'Is ten o’clock all right for the bicycle?'],
  ['ben', 'ada', 'Perfect. I have raised the saddle a little.'],
  ['ben', 'ada', 'Bring a helmet, and we can try it in the lane. 🚲'],
];
