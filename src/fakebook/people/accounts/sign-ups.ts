import { MINUTE } from '../../../platform/time/units.ts';
import { checkEmail, checkNames, type Names } from '../../model/account.ts';
import { Forbidden, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { checkUsername } from '../../model/username.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';
import { claimId, type Submitted, submissionDigest } from '../../storage/submissions.ts';
import { loadInvitation } from '../invitations/records.ts';
import { type Admission, createAccount, type NewAccount, type Outcome } from './create-account.ts';
import type { FirstAccount } from './first-account.ts';
import { idByIdentity } from './identities.ts';
import { freeUsername, idsByLogin } from './logins.ts';
import type { Newcomer } from './newcomer.ts';
import { checkNewPassword, type Passwords } from './passwords.ts';

/** For this long, a second send of the same sign-up form is a double click, and logs in too. */
const DOUBLE_CLICK_MS = MINUTE;

export interface Application extends Names {
  /** With an invitation it may be left out. */
  email?: string;
  /** With neither this nor an address, a free one is made from the name. */
  username?: string;
  /** An invitation's code, or the first account's. */
  invitation?: string;
}

export interface SignUp extends Application, Submitted {
  password: string;
}

type Applicant = ReturnType<typeof checkApplication>;
type WayIn = Pick<NewAccount, 'passwordHash' | 'passkey' | 'identity'>;

function checkApplication({ email = '', username = '', invitation: code = '', ...names }: Application) {
  return {
    ...checkNames(names),
    email: code && !email.trim() ? '' : checkEmail(email),
    username: username.trim() && checkUsername(username),
    code,
  };
}

/** Who may join, and the making of their account. */
export class SignUps {
  private readonly store: Store;

  constructor(
    private readonly core: Core,
    private readonly passwords: Passwords,
    private readonly firstAccount: FirstAccount,
  ) {
    this.store = core.store;
  }

  async withPassword(form: SignUp): Promise<MemberId> {
    const applicant = checkApplication(form);
    checkNewPassword(form.password);
    const admission = await this.admissionOf(applicant);
    const passwordHash = await this.passwords.hash(form.password);
    const digest = submissionDigest(form.submission, [applicant.email || applicant]);
    const id = await claimId<MemberId>(this.store, this.store.keys.nextMemberId, digest);
    const outcome = await this.create(id, applicant, admission, { passwordHash });
    if (outcome === 'created' || (await this.isDoubleClick(id, form.password))) return id;
    throw await this.refusalFor(outcome, applicant);
  }

  /** A passkey is made before its account, and names it. So this refuses early what would be refused then. */
  async reserve(form: Application): Promise<Required<Names> & { id: MemberId; login: string }> {
    const applicant = checkApplication(form);
    const { name, surname, email, username, code } = applicant;
    const admission = await this.admissionOf(applicant);
    if (admission === 'shut' && (await this.store.redis.exists(this.store.keys.members)))
      throw await this.refusalFor('shut', applicant);
    if (admission !== 'shut' && admission !== 'open' && !(await this.isInvited(code)))
      throw await this.refusalFor('usedUp', applicant);
    if (await this.isTaken(email)) throw await this.refusalFor('taken', applicant);
    if (await this.isTaken(username)) throw await this.refusalFor('usernameTaken', applicant);
    const login = username || email || (await freeUsername(this.store, applicant));
    return { name, surname, login, id: await claimId<MemberId>(this.store, this.store.keys.nextMemberId) };
  }

  /** `id` is from `reserve`. The caller has verified the passkey. */
  async withPasskey(id: MemberId, form: Application, passkey: { id: string }): Promise<void> {
    const applicant = checkApplication(form);
    const admission = await this.admissionOf(applicant);
    const outcome = await this.create(id, applicant, admission, { passwordHash: '', passkey });
    if (outcome !== 'created') throw await this.refusalFor(outcome, applicant);
  }

  /** The caller has verified the provider's answer. */
  async withIdentity(
    { identity, email, claimedEmail, ...names }: Newcomer,
    { invitation: code = '', admitsAll }: { invitation?: string; admitsAll: boolean },
  ): Promise<MemberId> {
    const { redis, keys } = this.store;
    const applicant = { ...checkNames(names), email, username: '', code };
    const admission = await this.admissionOf(applicant, { isVouchedFor: true, admitsAll });
    if (admission === 'shut' && (await redis.exists(keys.members)))
      throw new Forbidden({ code: 'sso-no-account' });
    // Only someone who may join is told that an address is in use.
    const mayJoin = admission === 'open' || (await this.isInvited(code));
    if (mayJoin && (await this.isTaken(claimedEmail))) throw new Refusal({ code: 'sso-email-taken' });
    const id = await claimId<MemberId>(this.store, keys.nextMemberId);
    const outcome = await this.create(id, applicant, admission, { passwordHash: '', identity });
    // Of two first logins at once, both get the one account.
    const owner = await idByIdentity(this.store, identity);
    if (!owner) throw await this.refusalFor(outcome, applicant);
    return owner;
  }

  /** Only for someone who is invited, since it shows which login names are in use. */
  async suggestUsername({ invitation = '', ...names }: Application): Promise<string> {
    if (!(await this.isInvited(invitation))) throw new Forbidden({ code: 'invitation-spent' });
    return freeUsername(this.store, checkNames(names));
  }

  private async create(id: MemberId, applicant: Applicant, admission: Admission, wayIn: WayIn) {
    const { code, ...details } = applicant;
    const isUnnamed = !details.email && !details.username;
    const firstCode = this.firstAccount.isGuarded ? code : undefined;
    const write = async (): Promise<Outcome> => {
      const username = isUnnamed ? await freeUsername(this.store, details) : details.username;
      const account = { ...details, ...wayIn, username, joinedAt: Date.now() };
      const outcome = await createAccount(this.store, id, account, admission, firstCode);
      // A namesake joined in between.
      return outcome === 'usernameTaken' && isUnnamed ? write() : outcome;
    };
    // The code stays out of the job: it would let anyone who reads the queue join.
    const invitation = typeof admission === 'string' ? undefined : { ...admission, code: '' };
    return this.core.facts.state('member-joined', { memberId: id, invitation }, write);
  }

  private async refusalFor(outcome: Outcome, { username }: Applicant): Promise<Refusal> {
    switch (outcome) {
      case 'guarded':
        return new Forbidden({ code: 'first-account-link' });
      case 'usedUp':
        return new Forbidden({ code: 'invitation-spent' });
      case 'shut':
        return new Forbidden({ code: 'signup-shut' });
      case 'usernameTaken':
        return new Refusal(
          { code: 'username-taken', free: await freeUsername(this.store, { name: username }) },
          'username',
        );
      default:
        return new Refusal({ code: 'email-taken' }, 'email');
    }
  }

  private async admissionOf(
    { code, email }: Applicant,
    { isVouchedFor = false, admitsAll = false } = {},
  ): Promise<Admission> {
    if (!(await this.firstAccount.accepts(code)) && (await this.firstAccount.needsLink()))
      throw new Forbidden({ code: 'first-account-link' });
    const [{ signup }, invitation] = await Promise.all([
      this.core.network.settings(),
      code ? loadInvitation(this.store, code) : undefined,
    ]);
    if ((signup === 'closed' && !admitsAll) || (await this.isAbandoned())) return 'shut';
    const isOpen = admitsAll || (signup === 'open' && (email || isVouchedFor));
    if (isOpen) return invitation?.usesLeft ? invitation : 'open';
    return invitation ?? (code ? 'spent' : 'shut');
  }

  private async isInvited(code: string): Promise<boolean> {
    if (await this.firstAccount.accepts(code)) return true;
    const [{ signup }, invitation] = await Promise.all([
      this.core.network.settings(),
      loadInvitation(this.store, code),
    ]);
    return signup !== 'closed' && Boolean(invitation?.usesLeft);
  }

  private async isTaken(login: string): Promise<boolean> {
    return login !== '' && (await idsByLogin(this.store, login)).length > 0;
  }

  /** Its only member is leaving. A newcomer would be left with no admin. */
  private async isAbandoned(): Promise<boolean> {
    const { redis, keys } = this.store;
    const [first, second] = await redis.zrange(keys.members, '0', '1');
    return Boolean(first && !second && (await redis.hexists(keys.account(Number(first)), 'status')));
  }

  private async isDoubleClick(id: MemberId, password: string): Promise<boolean> {
    const { redis, keys } = this.store;
    const [joinedAt, hash] = await redis.hmget(keys.account(id), 'joinedAt', 'passwordHash');
    return Date.now() - Number(joinedAt) < DOUBLE_CLICK_MS && this.passwords.matches(password, hash);
  }
}
