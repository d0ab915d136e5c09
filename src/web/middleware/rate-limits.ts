import { isIPv6 } from 'node:net';
import type { Request, RequestHandler } from 'express';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import type { MemberId } from '../../fakebook/model/ids.ts';
import { canonicalLogin, idsByLogin } from '../../fakebook/people/accounts/logins.ts';
import type { Proof } from '../../fakebook/people/security/known-devices.ts';
import type { Charge } from '../../fakebook/people/security/throttle.ts';
import { sessionIn } from '../request/viewer.ts';
import { deviceTokenOf, secondStepOf } from './session.ts';

type Rule = [path: RegExp, charges: (req: Request) => Charge[] | Promise<Charge[]>];

/** One household has a whole IPv6 /64, so all of that counts as one address. */
function clientOf({ ip = '' }: Request): string {
  if (!isIPv6(ip) || ip.includes('.')) return ip.replace(/^::ffff:/i, '');
  const [head = [], tail = []] = ip.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join();
}

const typedEmailOf = (req: Request): string => (typeof req.body?.email === 'string' ? req.body.email : '');

/** Another spelling of an address or a login name earns no more tries. */
const emailOf = (req: Request): string => canonicalLogin(typedEmailOf(req));

const perAddress =
  (name: Charge[0]) =>
  (req: Request): Charge[] => [[name, clientOf(req)]];

const perMember =
  (name: Charge[0]) =>
  (req: Request): Charge[] => {
    const session = sessionIn(req);
    return session ? [[name, session.account.id]] : [];
  };

function rulesFor({ accounts, system }: Fakebook): Rule[] {
  async function knownDevice(req: Request, memberId?: MemberId, proof?: Proof): Promise<string | undefined> {
    const token = deviceTokenOf(req);
    return memberId && token && (await accounts.security.knownDevices.knows(memberId, token, proof))
      ? token
      : undefined;
  }

  /** A browser that the member has used has its own allowance, so a stranger's guesses cannot lock them out. */
  async function login(req: Request): Promise<Charge[]> {
    const [email, address] = [emailOf(req), clientOf(req)];
    const ids = await idsByLogin(system.store, typedEmailOf(req));
    // A password is tried on each account with the address, so being known to one of two counts for nothing.
    const memberId = ids.length === 1 ? ids[0] : undefined;
    const device = (await knownDevice(req, memberId)) ?? (await knownDevice(req, memberId, 'reset'));
    if (device) return [['loginOnKnownDevice', email, device]];
    return [
      ['loginToAccountFromAddress', email, address],
      ['loginFromAddress', address],
      ['loginToAccount', email],
    ];
  }

  async function code(req: Request): Promise<Charge[]> {
    const memberId = await accounts.security.twoStep.whoIsLoggingIn(secondStepOf(req));
    return memberId ? [['code', memberId, (await knownDevice(req, memberId)) ?? '']] : [];
  }

  /** By session, so that someone with a stolen one cannot stop the member from changing their password. */
  function passwordCheck(req: Request): Charge[] {
    const session = sessionIn(req);
    return session && req.body?.password !== undefined ? [['passwordCheck', session.id]] : [];
  }

  return [
    [/^\/login$/, login],
    [/^\/login\/code$/, code],
    [
      /^\/(login\/(device|passkey(\/options)?)|reset\/password|(email|settings)\/confirm)$/,
      perAddress('ticket'),
    ],
    [/^\/signup(\/passkey(\/options)?)?$/, perAddress('signUp')],
    [/^\/signup\/username$/, perAddress('username')],
    [
      /^\/reset$/,
      (req) => [
        ['resetFromAddress', clientOf(req)],
        ['resetOfAccount', emailOf(req)],
      ],
    ],
    [/^\/(settings|admin)\//, passwordCheck],
    [/^\/settings\/email$/, perMember('emailChange')],
    [/^\/(posts|groups|albums\/[^/]+|events(\/new)?)$/, perMember('post')],
    [/^\/posts\/[^/]+\/comments(\/[^/]+)?$/, perMember('comment')],
    [/^\/(messages\/[^/]+(\/(rename|add|[^/]+\/edit))?|users\/[^/]+\/messages)$/, perMember('message')],
    [/^\/(friends\/[^/]+\/request|groups\/.+\/(join|invite))$/, perMember('friendRequest')],
    [/^\/posts\/[^/]+\/share$/, perMember('message')],
    [/^\/events\/[^/]+\/(invite|message)$/, perMember('post')],
    [/\/report$/, perMember('report')],
    [/^\/uploads$/, perMember('upload')],
    [/^\/invitations(\/lists)?$/, (req) => (sessionIn(req)?.isAdmin ? [] : perMember('invitation')(req))],
    [/^\/invitations\/preview$/, perMember('invitationPreview')],
  ];
}

const COSTLY_READS: Rule[] = [
  [/^\/(login\/oidc|settings\/oidc\/confirm)$/, perAddress('ticket')],
  [/^\/(albums\/[^/]+|settings)\/download$/, perMember('zip')],
  [/^\/media\/[^/]+\/[^/]+\/[^/]+\/full$/, perMember('fullSize')],
];

/** Refuses a form or a costly download that comes too often, with a 429. Pages are never limited. */
export function rateLimits(fakebook: Fakebook): RequestHandler {
  const { accounts, system } = fakebook;
  const rules = rulesFor(fakebook);

  return async (req, res, next) => {
    // Express routes take any case and a slash at the end.
    const path = req.path.toLowerCase().replace(/\/+$/, '');
    const matching = (req.method === 'POST' ? rules : COSTLY_READS).filter(([pattern]) => pattern.test(path));
    if (matching.length === 0) return next();
    const charges = (await Promise.all(matching.map(([, chargesOf]) => chargesOf(req)))).flat();
    await accounts.security.throttle.charge(charges);
    res.once('finish', () => {
      if (res.statusCode >= 400) return;
      accounts.security.throttle
        .refundGuesses(charges)
        .catch((error: unknown) => system.log.debug({ err: error }, 'no refund'));
    });
    next();
  };
}
