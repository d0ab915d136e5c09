// Sends a form once its files have arrived, naming their uploads in place of them.
import { post } from './request.js';
import { isLarge, isStandIn } from './stand-ins.js';
import { forget, isResumable, isUnderWay, upload } from './transfers.js';
import { wording } from './wording.js';

const NO_CONNECTION = { status: 0, isUnanswered: true, refusal: { message: wording.offline } };

const isSentAhead = ([name, value]) => isResumable(name) && value.name;

/** Resolves when all have ended, or else to the answer that stops their form. */
function arrivalOf(transfers, mayWaitInOutbox, progress) {
  const total = (name) => transfers.reduce((sum, transfer) => sum + transfer[name], 0);
  const listening = new AbortController();
  return new Promise((resolve) => {
    function check() {
      if (progress) progress.value = total('sent') / (total('size') || 1);
      const { refusal } = transfers.find((transfer) => transfer.refusal) ?? {};
      if (refusal) resolve({ refusal });
      else if (mayWaitInOutbox && transfers.some(({ state }) => state === 'waiting')) resolve(NO_CONNECTION);
      else if (!transfers.some(isUnderWay)) resolve();
    }
    document.addEventListener('transfer', check, { signal: listening.signal });
    check();
  }).finally(() => listening.abort());
}

/** With every file in the form, as without scripts. */
function postWhole(send, transfers, progress) {
  const files = transfers.map(({ file }) => file);
  const missing = files.find(isStandIn);
  if (missing) return { refusal: { message: wording.chooseAgain(missing.name) } };
  const fields = send.fields.map((field) => (isSentAhead(field) ? [field[0], files.shift()] : field));
  return post({ ...send, fields }, progress);
}

async function postNaming(send, transfers, progress) {
  // The outbox cannot keep a large file, so its form waits with it, showing how far it has come.
  const stopped = await arrivalOf(transfers, send.place && !send.files.some(isLarge), progress);
  if (stopped) return stopped;
  if (transfers.some(({ state }) => state === 'unsent')) return postWhole(send, transfers, progress);
  if (progress) progress.removeAttribute('value');
  const uploads = transfers.map(({ url }) => ['uploads', url]);
  return post(
    { ...send, fields: [...send.fields.filter((field) => !isSentAhead(field)), ...uploads] },
    progress,
  );
}

/** Like `post`, it resolves whatever happens. */
export async function submit(send, progress) {
  let transfers = send.fields.filter(isSentAhead).map(([field, file]) => upload(field, file));
  if (transfers.length === 0) return post(send, progress);
  const isGone = ({ refusal }) => refusal?.code === 'upload-gone';

  let answer = await postNaming(send, transfers, progress);
  if (isGone(answer)) {
    transfers.forEach(forget);
    transfers = transfers.map(({ field, file }) => upload(field, file));
    answer = await postNaming(send, transfers, progress);
  }
  if (isGone(answer)) answer = await postWhole(send, transfers, progress);
  if (!answer.refusal) transfers.forEach(forget);
  return answer;
}
