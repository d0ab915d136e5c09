// Records a voice note, and attaches it to its form like any other file.
import { element, iconButton } from './dom.js';
import { announce, clearRefusal, refuse } from './forms.js';
import { clock, pauseAll } from './players.js';
import { wording } from './wording.js';

/** By file extension. Safari before 18.4 has only the second. */
const FORMATS = { webm: 'audio/webm', m4a: 'audio/mp4', ogg: 'audio/ogg' };
const TICK_MS = 100;
const LEVELS_SHOWN = 60;

let isBusy = false;

/** Returns a function that adds the present loudness to a row of bars, and one that ends the listening. */
function meter(stream, bars) {
  const context = new AudioContext();
  const analyser = context.createAnalyser();
  const samples = new Float32Array(analyser.fftSize);
  context.createMediaStreamSource(stream).connect(analyser);
  const draw = () => {
    analyser.getFloatTimeDomainData(samples);
    const bar = element('i');
    bar.style.height = `${Math.sqrt(Math.min(1, Math.max(0, ...samples))) * 100}%`;
    bars.append(bar);
    if (bars.children.length > LEVELS_SHOWN) bars.firstChild.remove();
  };
  return [draw, () => context.close()];
}

/** Resolves to what the member chose, and the sound. If the microphone is taken away, the sound so far is kept. */
async function capture(form, stream, mimeType) {
  const recorder = new MediaRecorder(stream, { mimeType, audioBitsPerSecond: 64_000 });
  const chunks = [];
  let choice = 'keep';
  const button = (icon, label, chosen) =>
    Object.assign(iconButton(icon, label), {
      onclick() {
        choice = chosen;
        recorder.stop();
      },
    });
  const time = element('span', { role: 'timer' }, clock(0));
  const bars = element('span', { class: 'levels' });
  const stop = button('stop', wording.stopRecording, 'keep');
  const bar = element(
    'div',
    { class: 'recorder', role: 'group', 'aria-label': wording.recording, 'data-turbo-temporary': '' },
    button('trash', wording.discardRecording, 'discard'),
    time,
    bars,
    stop,
    button('send', form.querySelector('.send').ariaLabel, 'send'),
  );
  recorder.ondataavailable = ({ data }) => chunks.push(data);
  recorder.start();
  form.append(bar);
  stop.focus();

  const [drawLevel, endMeter] = meter(stream, bars);
  const startedAt = Date.now();
  const ticks = setInterval(() => {
    // The microphone must not stay on without its bar in sight.
    if (!bar.isConnected) recorder.stop();
    time.textContent = clock((Date.now() - startedAt) / 1000);
    drawLevel();
  }, TICK_MS);
  const warn = (event) => event.preventDefault();
  const stay = (event) => confirm(wording.leaveRecording) || event.preventDefault();
  addEventListener('beforeunload', warn);
  addEventListener('turbo:before-visit', stay);

  await new Promise((resolve) => recorder.addEventListener('stop', resolve));
  removeEventListener('beforeunload', warn);
  removeEventListener('turbo:before-visit', stay);
  clearInterval(ticks);
  endMeter();
  bar.remove();
  return { choice, chunks };
}

/** As if it had been picked. */
function attach(form, file) {
  const input = form.querySelector('[type=file]');
  const transfer = new DataTransfer();
  transfer.items.add(file);
  input.files = transfer.files;
  announce(input, 'change');
}

export async function record(form) {
  if (isBusy) return;
  if (!isSecureContext) return refuse(form, wording.recordingNeedsHttps);
  const [extension, type] =
    Object.entries(FORMATS).find(([, type]) => window.MediaRecorder?.isTypeSupported(type)) ?? [];
  if (!type) return refuse(form, wording.cannotRecord);

  clearRefusal(form);
  pauseAll();
  isBusy = true;
  let stream;
  try {
    stream = await navigator.mediaDevices.getUserMedia({ audio: true });
    const { choice, chunks } = await capture(form, stream, type);
    if (!form.isConnected) return;
    const file = new File(chunks, `voice-note.${extension}`, { type });
    if (choice === 'discard') return form.querySelector('.record').focus();
    if (file.size === 0) return refuse(form, wording.nothingRecorded);
    attach(form, file);
    form.querySelector('.send').focus();
    if (choice === 'send' && !form.querySelector('.refusal')) form.requestSubmit();
  } catch ({ name }) {
    if (stream) refuse(form, wording.cannotRecord);
    else refuse(form, name === 'NotAllowedError' ? wording.microphoneRefused : wording.noMicrophone);
  } finally {
    for (const track of stream?.getTracks() ?? []) track.stop();
    isBusy = false;
  }
}
