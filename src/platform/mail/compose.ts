import { readFile } from 'node:fs/promises';
import ejs from 'ejs';
import { packagePath } from '../package.ts';
import { cleanLine } from '../text/clean.ts';
import { escapeHtml } from '../text/html.ts';

const read = (name: string): Promise<string> => readFile(packagePath(`views/mail/${name}.ejs`), 'utf8');

const asText = (value: unknown): string => String(value ?? '');
const asHtml = (value: unknown): string => escapeHtml(asText(value));

/**
 * Renders one template twice, so that the text and HTML parts cannot drift apart. A template sets `mail.subject`,
 * puts blank lines between its paragraphs, and makes a link with `<%- button(label, url) %>`.
 */
export async function compose(view: string, data: object) {
  const [body, layout, button] = await Promise.all([read(view), read('layout'), read('button')]);
  const mail = { subject: '' };
  const inHtml = (template: string, locals: object): string =>
    ejs.render(template, locals, { escape: asHtml });

  const textButton = (label: string, url: string): string => `${label}:\n${url}`;
  const htmlButton = (label: string, url: string): string => inHtml(button, { label, url }).trim();
  const text = ejs.render(body, { data, mail, button: textButton }, { escape: asText }).trim();
  const paragraphs = inHtml(body, { data, mail, button: htmlButton })
    .trim()
    .split(/\n{2,}/);
  return { subject: cleanLine(mail.subject), text, html: inHtml(layout, { data, mail, paragraphs }) };
}
