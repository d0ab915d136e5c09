import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import type { MemberId } from '../../../src/fakebook/model/ids.ts';
import { PASSWORD } from '../../support/fakebook.ts';
import { until } from '../../support/servers.ts';
import type { Deployment } from './deployment.ts';
import { keepListening } from './stream.ts';

const NAMES = ['Ada', 'Ben', 'Cleo', 'Dev'];
const SEED = Number(process.env.FAULTS_SEED ?? 1);
const REQUEST_TIMEOUT_MS = 10_000;
const RESEND_AFTER_MS = 250;
const MOST_SENDS = 120;
const MOST_WRITES_EACH = 600;

interface Member {
  id: MemberId;
  cookie: string;
}

export interface Write {
  kind: 'post' | 'like' | 'comment' | 'message';
  by: MemberId;
  /** The post that is liked or commented on, or the member who is written to. */
  target?: number;
  /** No two are alike, so it is also the form's submission. */
  text: string;
  photo?: Buffer;
}

export type Crowd = Awaited<ReturnType<typeof gatherCrowd>>;

function seeded(seed: number) {
  let state = Math.imul(seed, 2_654_435_761) >>> 0;
  return (below: number) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

const pathOf = ({ kind, target }: Write) =>
  ({
    post: '/posts',
    like: `/posts/${target}/like`,
    comment: `/posts/${target}/comments`,
    message: `/users/${target}/messages`,
  })[kind];

function formOf({ text, photo }: Write) {
  if (!photo) return new URLSearchParams({ text, submission: text });
  const form = new FormData();
  form.set('text', text);
  form.set('submission', text);
  form.set('photos', new Blob([photo]), 'photo.jpg');
  return form;
}

async function signUpFriends({ fakebook }: Deployment) {
  const members: Member[] = [];
  for (const name of NAMES) {
    const id = await fakebook.accounts.signUp({ name, email: `${name}@example.com`, password: PASSWORD });
    for (const other of members) {
      await fakebook.friendships.request(id, other.id);
      await fakebook.friendships.accept(other.id, id);
    }
    members.push({ id, cookie: `token=${await fakebook.accounts.sessions.start(id)}` });
  }
  // Fan-out passes over a feed that nobody has read.
  for (const { id } of members) await fakebook.feeds.news(id);
  return members;
}

/** Friends who keep writing over HTTP until they are told to stop, and remember what they were answered. */
export async function gatherCrowd(deployment: Deployment, { photo }: { photo?: Buffer } = {}) {
  const members = await signUpFriends(deployment);
  const leaving = new AbortController();
  setMaxListeners(0, leaving.signal);
  const streams = members.map(({ cookie }) => keepListening(deployment.url, cookie, leaving.signal));
  const acknowledged: Write[] = [];
  const postIds: number[] = [];
  /** What no fault excuses. */
  const wrongAnswers: string[] = [];
  const counts = { unavailable: 0, cut: 0, slowestMs: 0 };
  let isWriting = true;

  /** Nothing, if it is worth asking again. */
  async function ask({ cookie }: Member, path: string, body?: URLSearchParams | FormData) {
    const startedAt = Date.now();
    try {
      const response = await fetch(deployment.url + path, {
        method: body ? 'POST' : 'GET',
        body,
        headers: { Cookie: cookie },
        redirect: 'manual',
        signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
      });
      await response.arrayBuffer();
      const answer = { status: response.status, location: response.headers.get('Location') ?? '' };
      if (answer.status === 503) return void counts.unavailable++;
      const isDone = answer.status === (body ? 303 : 200) && !answer.location.startsWith('/login');
      if (!isDone) wrongAnswers.push(`${path} answered ${answer.status} ${answer.location}`);
      return { ...answer, isDone };
    } catch (error) {
      if (error.name === 'TimeoutError') wrongAnswers.push(`${path} hung`);
      else counts.cut++;
    } finally {
      counts.slowestMs = Math.max(counts.slowestMs, Date.now() - startedAt);
    }
  }

  async function send(member: Member, write: Write) {
    for (let sends = 0; sends < MOST_SENDS && !leaving.signal.aborted; sends++) {
      const answer = await ask(member, pathOf(write), formOf(write));
      if (answer?.isDone) acknowledged.push(write);
      if (answer?.isDone && write.kind === 'post')
        postIds.push(Number(/post-(\d+)/.exec(answer.location)?.[1]));
      if (answer) return;
      await sleep(RESEND_AFTER_MS);
    }
    wrongAnswers.push(`${pathOf(write)} was never accepted`);
  }

  async function keepWriting(member: Member) {
    const random = seeded(SEED * 100 + member.id);
    const friends = members.filter((other) => other !== member);
    for (let count = 0; count < MOST_WRITES_EACH && isWriting; count++) {
      const chosen = (['post', 'like', 'comment', 'message'] as const)[random(4)];
      const [post, friend] = [postIds[random(postIds.length)], friends[random(friends.length)]];
      const kind = post ? chosen : 'post';
      const write: Write = { kind, by: member.id, text: `${kind} ${count} of member ${member.id}` };
      if (kind === 'post') write.photo = photo;
      else write.target = kind === 'message' ? friend.id : post;
      await send(member, write);
      // A double click, whose second answer nobody reads.
      if (random(10) === 0) await ask(member, pathOf(write), formOf(write));
      if (random(10) === 0) await ask(member, '/');
      await sleep(40 + random(80));
    }
  }

  const writing = Promise.all(members.map(keepWriting));
  async function stop() {
    isWriting = false;
    await writing;
  }
  onTestFinished(() => {
    leaving.abort();
    return stop();
  });

  return {
    members,
    streams,
    acknowledged,
    wrongAnswers,
    counts,
    send,
    stop,
    /** Waits until this many more writes are acknowledged. */
    writes(count: number) {
      const goal = acknowledged.length + count;
      return until(async () => acknowledged.length >= goal, `${count} writes`);
    },
  };
}
