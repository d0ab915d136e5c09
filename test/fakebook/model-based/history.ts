import { importHistory } from '../../support/history.ts';
import type { Model } from './model.ts';

// The first member imports. Each import has one message, and all are under one name.

const NUMBER = '+44 7700 900123';
const ERASED = 0;

const messagesOf = (group) => (group.history ??= []);

/** An erased member's claim stands, and the name's messages are withheld. */
function settled(model: Model, group) {
  if (model.gone.has(group.claimant)) {
    for (const message of messagesOf(group)) message.isWithheld = true;
    group.claimant = ERASED;
  }
  return messagesOf(group);
}

function refusalToRead(model: Model, actor: number, group) {
  settled(model, group);
  if (!model.canSeeGroup(actor, group)) return 'NotFound';
  return !model.isInGroup(actor, group) && 'Forbidden';
}

const onName = (weight: number, refusal, act, apply) => ({
  weight,
  needs: 'group',
  refusal: (model, { actor, group }) =>
    refusalToRead(model, actor, group) ||
    (messagesOf(group).length === 0 ? 'NotFound' : refusal(actor, group)),
  async perform({ groups: { history } }, { actor, group }, network) {
    const [name] = (await history.reader.names(1, group.id)).names;
    await act(history)(actor, group.id, name?.id ?? 'none');
    await network.settle();
  },
  apply: (_, { actor, group }) => apply(actor, group),
});

export const historyActions = {
  importHistory: {
    weight: 3,
    needs: 'group',
    refusal: () => false,
    perform: (fakebook, { group, text }) =>
      importHistory(fakebook, 1, group.id, [{ at: '2020-03-14T10:00', from: NUMBER, text }]),
    apply: (model, { group, text }) => settled(model, group).push({ text }),
  },
  claimName: onName(
    5,
    (actor, { claimant = actor }) => claimant !== actor && 'Refusal',
    ({ claims }) => claims.claim.bind(claims),
    (actor, group) => {
      group.claimant = actor;
      for (const message of group.history) message.sender = actor;
    },
  ),
  releaseName: onName(
    2,
    (actor, { claimant = actor }) => claimant !== actor && actor !== 1 && 'Forbidden',
    ({ claims }) => claims.release.bind(claims),
    (_, group) => {
      group.claimant = undefined;
      for (const message of group.history) Object.assign(message, { sender: undefined, isWithheld: false });
    },
  ),
  removeOwnHistory: onName(
    3,
    (actor, { claimant }) => claimant !== actor && 'Forbidden',
    ({ removals }) => removals.removeAllOf.bind(removals),
    (_, group) => {
      for (const message of group.history) message.isWithheld = true;
    },
  ),
} as const;

const inOrder = (messages) => messages.map((message) => JSON.stringify(message)).sort();

export const historySight = {
  actual: ({ groups: { history } }, viewer: number, model: Model) =>
    Promise.all(
      model.groups.map(({ id }) =>
        history.reader.page(viewer, id).then(
          ({ messages }) =>
            inOrder(messages.map(({ text, from, person }) => [text, from.includes('7700'), person?.id])),
          ({ name }) => name,
        ),
      ),
    ),

  expected: (model: Model, viewer: number) =>
    model.groups.map(
      (group) =>
        refusalToRead(model, viewer, group) ||
        inOrder(
          messagesOf(group).map(({ text, isWithheld, sender }) => [
            isWithheld ? '' : text,
            viewer === 1,
            model.canSeeMember(viewer, sender) ? sender : undefined,
          ]),
        ),
    ),
};
