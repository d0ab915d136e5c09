import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newFolder } from '../../support/backups.ts';
import { type Network, openNetwork } from '../../support/fakebook.ts';
import { actions } from './actions.ts';
import { compareApiWithPages } from './api.ts';
import { Model } from './model.ts';
import { sights } from './observations.ts';

const NAMES = ['Ada', 'Ben', 'Cy', 'Di'];
const COMPARE_EVERY = 40;

// For a wider search: MODEL_SEED=7 MODEL_RUNS=200 npx vitest run test/fakebook/model
const seed = Number(process.env.MODEL_SEED ?? 1);
const numRuns = Number(process.env.MODEL_RUNS ?? 12);

const step = fc.noBias(
  fc.record({
    action: fc.constantFrom(
      ...Object.entries(actions).flatMap(([name, { weight }]) => Array(weight).fill(name)),
    ),
    actor: fc.nat(999),
    other: fc.nat(NAMES.length - 1),
    target: fc.nat(999),
    audience: fc.constantFrom('friends', 'members', 'me'),
    reaction: fc.constantFrom('like', 'love', 'sad'),
  }),
);

const pick = (items, number) => items[number % items.length];

function targetsFor(model: Model, needs) {
  if (needs === 'group') return model.groups.map((group) => ({ group }));
  if (needs === 'message') return model.messages.map((message) => ({ message }));
  if (needs === 'post') return model.posts.map((post) => ({ post }));
  if (needs === 'album') return model.posts.flatMap((post) => (post.isAlbum ? { post } : []));
  if (needs === 'deleted') return model.posts.flatMap((post) => (post.deleted ? { post } : []));
  if (needs === 'poll') return model.posts.flatMap((post) => (post.votes ? { post } : []));
  if (needs === 'event') return model.posts.flatMap((post) => (post.guests ? { post } : []));
  if (needs === 'comment')
    return model.posts.flatMap((post) => post.comments.map((comment) => ({ post, comment })));
  return [{}];
}

async function take(network: Network, model: Model, drawn, text: string) {
  const action = actions[drawn.action];
  const target = pick(targetsFor(model, action.needs), drawn.target);
  if (!target) return;
  const [actor, other] = [pick(model.members, drawn.actor), pick(model.members, drawn.other)];
  const choice = { ...drawn, ...target, actor, other, text };

  const refusal = action.refusal(model, choice);
  const performed = action.perform(network.fakebook, choice, network);
  if (refusal) await expect(performed, text).rejects.toHaveProperty('name', refusal);
  else action.apply(model, choice, await performed);
}

async function compare({ fakebook, settle }: Network, model: Model) {
  await settle();
  const compareFor = (viewer) =>
    Object.entries(sights).map(async ([name, { actual, expected }]) =>
      expect(await actual(fakebook, viewer, model), `${name} of member ${viewer}`).toEqual(
        expected(model, viewer),
      ),
    );
  await Promise.all(model.members.flatMap(compareFor));
}

test(
  'after any run of actions, every member sees what a naive model says they should',
  { timeout: 25_000 * numRuns },
  () =>
    fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 240, size: 'max' }), async (steps) => {
        const network = await openNetwork({ deletionGraceDays: 0, dataDir: newFolder() });
        try {
          const model = new Model(await network.members(...NAMES));
          for (const [index, drawn] of steps.entries()) {
            await take(network, model, drawn, `${drawn.action} ${index}`);
            if ((index + 1) % COMPARE_EVERY === 0) await compare(network, model);
          }
          await compare(network, model);
          await compareApiWithPages(network, model);
          expect(await network.fakebook.check()).toEqual([]);
        } finally {
          await network.close();
        }
      }),
      // Shrinking stops in time to report the smallest failure so far.
      {
        seed,
        numRuns,
        unbiased: true,
        interruptAfterTimeLimit: 20_000 * numRuns,
        markInterruptAsFailure: true,
      },
    ),
);
