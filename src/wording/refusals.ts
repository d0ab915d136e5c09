const count = (number: number): string => number.toLocaleString('en');

/** Why something that a member tried was refused. The sentences stand together so that they can be translated. */
export const refusals = {
  blank: 'Write something first.',
  blankName: 'Enter your name.',
  tooLong: (length: number, limit: number) =>
    `That is ${count(length)} characters, and the limit is ${count(limit)}. Please shorten it.`,
  badEmail: 'Enter an e-mail address, such as name@example.com.',
  emailTaken: 'There is already an account with this e-mail address. Log in instead.',
  passwordLength: (least: number, most: number) => `Choose a password of ${least} to ${most} characters.`,
  wrongLogin: 'That e-mail address and password do not match an account.',
  signupShut: 'This network is not open for sign-up. Ask its admin to let you in.',
  badAudience: 'Choose who may see this: friends, all members or only you.',
  privateOnWall: 'A post on a friend’s wall is seen by their friends, so it cannot be for you only.',
  wallOfStranger: 'You can write only on a friend’s wall.',
  notYours: 'Only its author can change this.',
  badReaction: 'Choose one of the reactions on offer.',
  befriendSelf: 'You cannot be your own friend.',
  notAsked: 'There is no friend request to accept. It may have been cancelled.',
  myFriendLimit: (limit: number) => `You have ${count(limit)} friends, which is the limit.`,
  theirFriendLimit: (limit: number) => `They have ${count(limit)} friends, which is the limit.`,
  messageSelf: 'You cannot send a message to yourself.',
  badCursor: 'That link to an older page is not valid.',
  missingField: (field: string) => `The form came without its “${field}” field.`,
  repeatedField: (field: string) => `The form’s “${field}” field was sent more than once.`,
  badField: (field: string) => `The form’s “${field}” field is not valid.`,
};
