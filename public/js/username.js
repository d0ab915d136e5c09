// Suggests a free login name as a newcomer types their name, until they type one of their own.
import { on } from './dom.js';

const PAUSE_MS = 300;
let timer;

async function suggest({ elements: { name, surname, invitation, username, suggested } }) {
  const isWanted = () => username.value === suggested.value || !username.value;
  const question = () =>
    new URLSearchParams({ name: name.value, surname: surname.value, invitation: invitation.value });
  if (!isWanted() || !name.value.trim()) return;
  const body = question();
  const response = await fetch('/signup/username', { method: 'POST', body });
  const answer = await response.json();
  if (!response.ok || !isWanted() || document.activeElement === username) return;
  if (String(body) !== String(question())) return;
  username.value = answer.username;
  suggested.value = answer.username;
}

on('input', '#signup:has([name=suggested]) :is([name=name], [name=surname])', (_event, { form }) => {
  clearTimeout(timer);
  // With no suggestion, the server chooses a name.
  timer = setTimeout(() => suggest(form).catch(() => {}), PAUSE_MS);
});

// Joining may use the invitation up, and a suggestion would then be refused.
on('submit', '#signup', () => clearTimeout(timer));
