// The composer is one line until it is touched. It then stays open until its post is sent: closing as the focus
// leaves would move whatever is being pressed.
import { on } from './dom.js';

for (const type of ['focusin', 'input'])
  on(type, '.composer-text', (_event, row) => row.closest('.composer').classList.add('is-open'));

on('sent', '.composer', (_event, form) => form.classList.remove('is-open'));
