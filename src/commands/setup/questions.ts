import { existsSync } from 'node:fs';
import { intro, outro, select } from '@clack/prompts';
import type { Environment } from '../../config/setting.ts';
import { type Answers, rules } from './answers.ts';
import { askMail } from './mail-questions.ts';
import { placeOf, type Where } from './place.ts';
import { answerTo, askText, askYes } from './prompts.ts';

const PLACE_OPTIONS: { value: Where; label: string; hint: string }[] = [
  { value: 'computer', label: 'On this computer', hint: 'to try it out' },
  { value: 'home', label: 'On the home network', hint: 'phones on the same Wi-Fi' },
  { value: 'internet', label: 'On the internet', hint: 'needs a domain name that points here' },
];

/** Asks what no flag has answered. Each suggestion is the present setting. */
export async function ask(given: Answers, current: Environment): Promise<Answers> {
  const answers = { ...given };
  const before = placeOf(current);
  intro('Set up Fakebook');
  answers.name ??= await askText('What is your network called?', rules.name, current.SITE_NAME || 'Fakebook');
  answers.where ??= await answerTo(
    select({ message: 'Where will members reach it?', options: PLACE_OPTIONS, initialValue: before.where }),
  );
  if (answers.where === 'internet')
    answers.domain ??= await askText('Its domain, such as family.example.org?', rules.domain, before.domain);

  // A link in a mail cannot lead to this computer alone.
  if (answers.where !== 'computer' && !answers.smtpUrl)
    Object.assign(answers, await askMail(answers, current));

  if (existsSync('/run/systemd/system'))
    answers.service ??= await askYes('Start it now, and at every boot?', answers.where !== 'computer');
  outro('That is all.');
  return answers;
}
