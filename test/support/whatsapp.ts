import { zipOf } from './archives.ts';

// Made-up exports of WhatsApp chats. Dates are written by Intl, which knows nothing of the reader.

const MARK = '\u200e';

const MARKERS = {
  en: {
    file: 'WhatsApp Chat with',
    ios: { attached: 'attached', omitted: 'image omitted' },
    android: { attached: 'file attached', omitted: 'Media omitted' },
    edited: 'This message was edited',
    deleted: 'This message was deleted',
  },
  de: {
    file: 'WhatsApp-Chat mit',
    ios: { attached: 'Anhang', omitted: 'Bild weggelassen' },
    android: { attached: 'Datei angehängt', omitted: 'Medien ausgeschlossen' },
    edited: 'Diese Nachricht wurde bearbeitet.',
    deleted: 'Diese Nachricht wurde gelöscht.',
  },
  es: {
    file: 'Chat de WhatsApp con',
    ios: { attached: 'adjunto', omitted: 'imagen omitida' },
    android: { attached: 'archivo adjunto', omitted: 'Multimedia omitido' },
    edited: 'Se editó este mensaje.',
    deleted: 'Se eliminó este mensaje.',
  },
};

export interface MadeUpMessage {
  /** On the phone's clock, as `2024-03-14T21:05` or with seconds. */
  at: string;
  /** Without one, it is a system line. */
  from?: string;
  text?: string;
  file?: { name: string; bytes: Buffer };
  isEdited?: boolean;
  isDeleted?: boolean;
}

export interface ExportOptions {
  name?: string;
  phone?: 'ios' | 'android';
  locale?: string;
  hour12?: boolean;
  /** Marks such as "in the evening", in place of AM and PM. */
  dayPeriod?: 'short';
  withMedia?: boolean;
}

const markersOf = (locale = 'en') => MARKERS[locale.slice(0, 2)] ?? MARKERS.en;

function iosLine(time, { from, text = '', file, isEdited, isDeleted }: MadeUpMessage, options) {
  const { ios, edited, deleted } = markersOf(options.locale);
  if (!from) return `[${time}] ${options.name}: ${MARK}${text}`;
  if (isDeleted) return `[${time}] ${from}: ${MARK}${deleted}`;
  const media = file && MARK + (options.withMedia ? `<${ios.attached}: ${file.name}>` : ios.omitted);
  const parts = [text, media, isEdited && `${MARK}<${edited}>`];
  return `${file ? MARK : ''}[${time}] ${from}: ${parts.filter(Boolean).join(' ')}`;
}

function androidLine(time, { from, text = '', file, isEdited, isDeleted }: MadeUpMessage, options) {
  const { android, edited, deleted } = markersOf(options.locale);
  if (!from) return `${time} - ${text}`;
  if (isDeleted) return `${time} - ${from}: ${deleted}`;
  if (file && !options.withMedia) return `${time} - ${from}: <${android.omitted}>`;
  const lines = [file && `${file.name} (${android.attached})`, text].filter(Boolean).join('\n');
  return `${time} - ${from}: ${lines}${isEdited ? ` <${edited}>` : ''}`;
}

const withDefaults = (options: ExportOptions) =>
  ({ name: 'Family', phone: 'android', locale: 'en-GB', withMedia: true, ...options }) as const;

/** The text file of an export. */
export function chatText(messages: MadeUpMessage[], given: ExportOptions = {}): string {
  const options = withDefaults(given);
  const { locale, hour12, dayPeriod } = options;
  const isIos = options.phone === 'ios';
  const style: Intl.DateTimeFormatOptions = dayPeriod
    ? { year: 'numeric', month: 'numeric', day: 'numeric', hour: 'numeric', minute: '2-digit', dayPeriod }
    : { dateStyle: 'short', timeStyle: isIos ? 'medium' : 'short' };
  const format = new Intl.DateTimeFormat(locale, { ...style, hour12, timeZone: 'UTC' });
  const line = isIos ? iosLine : androidLine;
  return messages
    .map(
      (message) =>
        line(format.format(new Date(`${message.at}Z`)), message, options) + (isIos ? '\r\n' : '\n'),
    )
    .join('');
}

/** The zip of an export, and the name that the phone gives it. */
export async function chatZip(messages: MadeUpMessage[], given: ExportOptions = {}) {
  const { name, phone, locale, withMedia } = withDefaults(given);
  const stem = phone === 'ios' ? `WhatsApp Chat - ${name}` : `${markersOf(locale).file} ${name}`;
  const files = { [phone === 'ios' ? '_chat.txt' : `${stem}.txt`]: Buffer.from(chatText(messages, given)) };
  for (const { file } of messages) if (file && withMedia) files[file.name] = file.bytes;
  return { name: `${stem}.zip`, bytes: await zipOf(files) };
}
