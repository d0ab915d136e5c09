import { log, password, select } from '@clack/prompts';
import wellKnown from 'nodemailer/lib/well-known';
import { z } from 'zod';
import { type Environment, setting } from '../../config/setting.ts';
import { type Answers, rules } from './answers.ts';
import { type MailServer, smtpUrlOf, tryMail } from './mail.ts';
import { answerTo, askText, askYes } from './prompts.ts';

const hostRule = z.string().trim().pipe(z.hostname('must be a name alone, such as smtp.example.org'));
const portRule = setting('must be a number, usually 587 or 465', (typed) =>
  /^\d+$/.test(typed.trim()) && Number(typed) > 0 && Number(typed) <= 65535 ? `${Number(typed)}` : undefined,
);

function guessServer(address: string): MailServer {
  const { host = `smtp.${address.split('@')[1]}`, port = 587 } = wellKnown(address) || {};
  return { host, port: String(port), user: address, password: '' };
}

async function askServer(before: MailServer): Promise<MailServer> {
  const host = await askText('Its mail server for sending (SMTP)?', hostRule, before.host);
  const port = await askText('The server’s port?', portRule, before.port);
  const hint = before.password ? 'Enter keeps the one you typed' : 'often an “app password”; Enter for none';
  const secret = (await answerTo(password({ message: `The password? (${hint})` }))) || before.password;
  const user = secret && (await askText('The user name?', z.string().trim(), before.user || undefined));
  return { host, port, user, password: secret };
}

/** Asks for a mailbox in the parts that its provider's help page names, and tries it until it works. */
export async function askMail(answers: Answers, current: Environment): Promise<Answers> {
  const question = current.SMTP_URL
    ? 'Mail is set up. Change it?'
    : 'Send mail, for invitations and forgotten passwords? You need a mailbox, and can add it later.';
  if (!(await askYes(question, false))) return {};
  let mailFrom: string | undefined;
  let server: MailServer | undefined;
  for (;;) {
    const address = await askText('Which address does the mail come from?', rules.address, mailFrom);
    server = await askServer(server && address === mailFrom ? server : guessServer(address));
    mailFrom = address;
    const mail = { smtpUrl: smtpUrlOf(server), mailFrom };
    const testMail = answers.testMail ?? mailFrom;
    log.step(`Sending a test message to ${testMail}...`);
    const problem = await tryMail({ ...answers, ...mail, testMail }, current);
    if (!problem) {
      log.success('Sent. If it does not arrive, look in the spam folder.');
      return { ...mail, testMail: undefined };
    }
    log.error(problem);
    const options = [
      { value: 'again', label: 'Correct the answers' },
      { value: 'keep', label: 'Keep them anyway' },
      { value: 'skip', label: 'Leave mail as it was' },
    ];
    const next = await answerTo(select({ message: 'What now?', options }));
    if (next !== 'again') return { ...(next === 'keep' && mail), testMail: undefined };
  }
}
