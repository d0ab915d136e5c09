function wait(seconds: number): string {
  return seconds <= 60 ? 'a minute' : `${Math.ceil(seconds / 60)} minutes`;
}

/** Why a login, a change to how a member logs in, or their download was refused. */
export const securityRefusals = {
  commonPassword:
    'That is one of the most common passwords, so it would soon be guessed. Try a few unrelated words.',
  wrongPassword: 'That is not your password.',
  sameEmail: 'That is already your address.',
  emailTaken: 'Another account has this e-mail address.',
  deadLink: 'This link has been used or has expired. Ask for a new one.',
  tookTooLong: 'That took too long. Please start again.',
  noMail: 'This network sends no mail. Ask its admin for a reset link.',
  wrongCode: 'That code is wrong, or has been used. Try the next one.',
  authenticatorOff: 'Turn on two-step login first.',
  badPasskey: 'That passkey was not accepted. Try again, or use your password.',
  downloadBusy: 'Your download is being brought up to date. Try again in a few minutes.',
  tooManyPasskeys: (limit: number) => `You can have up to ${limit} passkeys. Remove one first.`,
  tooOften: (seconds: number) => `That was too many in a short time. Try again in ${wait(seconds)}.`,
  tooManyGuesses: (seconds: number) => `There have been too many wrong tries. Try again in ${wait(seconds)}.`,
};
