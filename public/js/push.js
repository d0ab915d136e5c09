// Loaded only by the page of alert settings. Its button stays hidden where push cannot work.
import { on } from './dom.js';
import { clearRefusal, refuse } from './forms.js';

const canPush = 'serviceWorker' in navigator && 'PushManager' in window && 'Notification' in window;

function reveal() {
  for (const form of document.querySelectorAll('[data-push]')) form.hidden = !canPush;
  for (const part of document.querySelectorAll('[data-no-push]')) part.hidden = canPush;
}

reveal();
document.addEventListener('turbo:render', reveal);

async function subscribe(applicationServerKey) {
  // Safari asks only in direct answer to a tap, so nothing may be awaited before this.
  if ((await Notification.requestPermission()) !== 'granted') throw new Error('Not allowed');
  await navigator.serviceWorker.register('/service-worker.js');
  const { pushManager } = await navigator.serviceWorker.ready;
  // An earlier one may be another member's, or one that its service has dropped.
  await (await pushManager.getSubscription())?.unsubscribe();
  return (await pushManager.subscribe({ userVisibleOnly: true, applicationServerKey })).toJSON();
}

on('click', '[data-push] button', async (_event, button) => {
  const { form } = button;
  clearRefusal(form);
  button.disabled = true;
  try {
    const { endpoint, keys } = await subscribe(form.dataset.push);
    for (const [name, value] of Object.entries({ endpoint, ...keys })) form.elements[name].value = value;
    form.submit();
  } catch {
    refuse(form, form.dataset.failed);
    button.disabled = false;
  }
});
