import { MAX_PIXELS } from '../../platform/images/limits.ts';
import { count, megabytes } from '../../platform/text/numbers.ts';
import { importLimits, limits } from './limits.ts';

function wait(seconds: number): string {
  return seconds <= 60 ? 'a minute' : `${Math.ceil(seconds / 60)} minutes`;
}

/** The English sentence for each code that a refusal can carry. Programs rely on the codes, so they never change. */
const sentences = {
  'blank-text': 'Write something first.',
  'too-long': ({ length, limit }: { length: number; limit: number }) =>
    `That is ${count(length)} characters, and the limit is ${count(limit)}. Please shorten it.`,
  'blank-name': 'Enter your name.',
  'bad-email': 'Enter an e-mail address, such as name@example.com.',
  'email-taken': 'There is already an account with this e-mail address. Log in instead.',
  'bad-username': 'A login name may have letters, digits, dots and dashes, but no spaces.',
  'username-taken': ({ free }: { free: string }) =>
    `Someone here already has that login name. “${free}” is free.`,
  'first-account-link':
    'The first account needs the link that was printed in the terminal when the server started.',
  'password-length': ({ least, most }: { least: number; most: number }) =>
    `Choose a password of ${least} to ${most} characters.`,
  'wrong-login': 'That e-mail address or login name and password do not match an account.',
  'signup-shut': 'This network is not open for sign-up. Ask its admin to let you in.',
  'bad-audience': 'Choose who may see this: friends, all members or only you.',
  'private-on-wall': 'A post on a friend’s wall is seen by their friends, so it cannot be for you only.',
  'private-in-group': 'A post in a group is seen by the group, so it cannot be for you only.',
  'wall-of-stranger': 'You can write only on a friend’s wall.',
  'not-yours': 'Only its author can change this.',
  'bad-reaction': 'Choose one of the reactions on offer.',
  'befriend-self': 'You cannot be your own friend.',
  'not-asked': 'There is no friend request to accept. It may have been cancelled.',
  'my-friend-limit': ({ limit }: { limit: number }) =>
    `You have ${count(limit)} friends, which is the limit.`,
  'their-friend-limit': ({ limit }: { limit: number }) =>
    `They have ${count(limit)} friends, which is the limit.`,
  'message-self': 'You cannot send a message to yourself.',
  'quote-gone': 'The message that you are answering is no longer here. Send yours without the quote.',
  'not-found': 'It may have been deleted, or it may not be shared with you.',
  outage: 'The network cannot reach its storage just now. Try again in a moment.',
  'disk-full': 'The server’s disk is full, so this was not saved. Please tell the admin.',
  'disk-nearly-full':
    'The server’s disk is nearly full, so there is no room for this. Please tell the admin.',
  'over-quota': ({ needed, left, limit }: { needed: string; left: string; limit: string }) =>
    `This needs ${needed}, and you have ${left} left of your ${limit} of storage. Delete some videos or photos and empty your trash, or ask the admin for more room.`,
  'bad-quota': 'Enter the limit as a number of gigabytes, such as 5 or 0.5, or leave it empty.',
  'our-fault': 'Something went wrong on our side. Try again, and tell the admin if it keeps happening.',
  unreadable: 'That request could not be read. Go back and try again.',
  'form-too-large': `That is far too much to send at once: a post may have up to ${count(limits.post)} characters.`,
  'foreign-form': 'That form came from another web site, so it was not accepted.',
  'other-member':
    'Someone else has logged in on this browser since this page was opened, so this was not sent. Copy your text before you leave the page.',
  'logged-out': 'You have been logged out, so this was not sent. Copy your text, then log in again.',
  'chat-of-two': 'This conversation is between two people. Start a new one to include others.',
  'chat-full': ({ limit }: { limit: number }) => `A conversation can have up to ${limit} people.`,
  'no-recipient': 'Choose who to send it to.',
  'nobody-chosen': 'Choose at least one friend.',
  'only-friends': 'You can add only your own friends.',
  'upload-gone': 'A file that was sent for this is no longer on the server. Please choose it again.',
  'upload-unfinished': ({ name }: { name: string }) => `“${name}” has not arrived whole yet.`,
  'no-photo': 'Choose a photo first.',
  'too-many-photos': ({ limit }: { limit: number }) => `You can add up to ${limit} photos at a time.`,
  'photo-too-large': ({ name }: { name: string }) =>
    `“${name}” is larger than the limit of ${megabytes(limits.photoBytes)} for a photo.`,
  'photo-too-many-pixels': ({ name }: { name: string }) =>
    `“${name}” is larger than the limit of ${MAX_PIXELS / 1_000_000} megapixels for a photo.`,
  'photo-not-image': ({ name }: { name: string }) =>
    `“${name}” is not a photo. JPEG, HEIC, PNG, GIF, WebP and AVIF files work.`,
  'photo-svg': ({ name }: { name: string }) =>
    `“${name}” is an SVG drawing, which cannot be shared here. Save it as a PNG first.`,
  'photo-damaged': ({ name }: { name: string }) => `“${name}” is damaged and cannot be opened.`,
  'photo-too-demanding': ({ name }: { name: string }) =>
    `“${name}” is too much for this server to open. Try a smaller copy.`,
  'too-many-attachments': ({ limit }: { limit: number }) => `You can attach up to ${limit} files here.`,
  'video-too-large': ({ name }: { name: string }) =>
    `“${name}” is larger than the limit of ${limits.videoBytes / 2 ** 30} GB for a video.`,
  'video-too-long': ({ name }: { name: string }) =>
    `“${name}” is longer than the limit of ${limits.videoSeconds / 3600} hours for a video.`,
  'video-too-many-pixels': ({ name }: { name: string }) =>
    `“${name}” has a larger picture than the limit of 8K for a video.`,
  'audio-too-large': ({ name }: { name: string }) =>
    `“${name}” is larger than the limit of ${megabytes(limits.audioBytes)} for audio.`,
  'file-too-large': ({ name }: { name: string }) =>
    `“${name}” is larger than the limit of ${megabytes(limits.fileBytes)} for a file.`,
  'file-empty': ({ name }: { name: string }) => `“${name}” is empty. Choose it again.`,
  'not-photo-or-video': ({ name }: { name: string }) =>
    `“${name}” is not a photo or a video, so it cannot go in an album.`,
  'blank-network-name': 'Give the network a name.',
  'not-yourself': 'You cannot do that to yourself.',
  'report-own': 'You cannot report yourself, or what you wrote.',
  'last-admin': 'A network needs an admin. Make someone else an admin first.',
  'inactive-member': 'That cannot be done while this member is suspended or leaving.',
  suspended: 'This account is suspended. Ask the admin about it.',
  'invitation-spent': 'This invitation has expired or been used up. Ask for a new one.',
  'invitations-not-mailed': 'This network sends no mail. Print cards instead.',
  'too-many-invitations': ({ most, left }: { most: number; left: number }) =>
    `Your invitations can be open for ${most} people at a time, so there is room for ${left} more. Revoke one, or ask an admin.`,
  'list-empty': 'Type or paste at least one name or e-mail address, or choose a file.',
  'list-nobody-ticked': 'Tick at least one person.',
  'list-too-long': ({ most }: { most: number }) =>
    `A list can have up to ${count(most)} people. Split it, and invite one part at a time.`,
  'list-too-large': ({ name, bytes }: { name: string; bytes: number }) =>
    `“${name}” is larger than the limit of ${megabytes(bytes)} for a list. Export only the people that you want to invite.`,
  'list-too-many-files': ({ most }: { most: number }) => `Choose up to ${most} files at a time.`,
  'list-workbook': ({ name }: { name: string }) =>
    `“${name}” is a workbook or a zip, which cannot be read here. Save it as CSV, or copy its cells and paste them.`,
  'list-not-text': ({ name }: { name: string }) =>
    `“${name}” is not a list of people. CSV, vCard (.vcf) and text files work.`,
  'takes-no-messages': ({ name }: { name: string }) => `${name} is not taking messages.`,
  'takes-friends-messages': ({ name }: { name: string }) => `${name} takes messages only from friends.`,
  'nobody-left': 'The other person has left this network.',
  'out-of-range': ({ least, most }: { least: number; most: number }) =>
    `Enter a whole number from ${count(least)} to ${count(most)}.`,
  'reset-by-mail': 'This network sends mail, so members reset their own passwords from the login page.',
  'blank-group-name': 'Give the group a name.',
  'bad-privacy': 'Choose whether the group is open, closed or secret.',
  'less-private':
    'A group can be made more private, but not less: its members wrote for those who could get in.',
  'group-members-only': 'That is for the group’s members. Join it first.',
  'staff-only': 'That is for those who run the group.',
  'owners-only': 'That is for the group’s owners.',
  'last-owner': 'A group needs an owner. Make someone else an owner first, or delete the group.',
  banned: 'You cannot join this group.',
  'is-banned': 'They are banned from this group.',
  'name-claimed':
    'Another member has said that this name is theirs. If it is yours, ask those who run the group to take that back.',
  'not-your-message':
    'You can remove only your own messages. If this is one, first confirm that its name is yours.',
  'not-in-group': 'They are not a member of this group.',
  'not-asked-to-join': 'There is no request to approve. It may have been taken back.',
  'may-not-announce': 'Announcements are made by admins, and in a group by those who run it.',
  'announcement-audience': 'An announcement must be for all members, or in a group. Choose All members.',
  'pin-outside-group': 'Only a post in a group can be pinned.',
  'not-an-announcement': 'This is no longer an announcement, so there is nothing to confirm.',
  'readers-for-author': 'Only its author can see who has read an announcement.',
  'too-many-pinned': ({ limit }: { limit: number }) =>
    `A group can have ${limit} pinned posts. Unpin one first.`,
  'fixed-audience': 'This post is seen by everyone in its group, album or event, and that cannot be changed.',
  'blank-album-title': 'Give the album a title.',
  'poll-options': ({ limit }: { limit: number }) =>
    `A poll needs from 2 to ${limit} different choices, each on its own line.`,
  'poll-closes-early': 'The poll must close later than it is posted.',
  'poll-changed': 'The question of this poll has changed. Read it again before you vote.',
  'poll-closed': 'This poll has closed.',
  'bad-time': 'That is not a date and time. Write it as 2030-01-31T18:00.',
  'already-published':
    'This post has been published meanwhile, so it cannot be put off. To keep your other changes, save again with no time.',
  'time-is-past': 'That time has passed. Choose a later one.',
  'time-is-far': 'A post can be scheduled up to ten years ahead.',
  'bad-birthday': 'That is not a date of birth. Choose a day and a month; the year is optional.',
  'bad-zone': 'Choose a time zone from the list.',
  'bad-search-date': () => 'That is not a date. Write it as year, month and day, such as 2024-03-19.',
  'search-dates-reversed': () => 'The last day is before the first. Swap the two dates.',
  'bad-cursor': 'That link to an older page is not valid.',
  'missing-field': ({ field }: { field: string }) => `The form came without its “${field}” field.`,
  'unknown-field': ({ field }: { field: string }) => `This request has no field named “${field}”.`,
  'not-a-string': ({ field }: { field: string }) => `Send “${field}” as a string, in quotes.`,
  'bad-json': 'The body is not a JSON object.',
  'bad-content-type': ({ types }: { types: string }) => `Send the body with one of these types: ${types}.`,
  'unknown-endpoint': 'The API has nothing at this address. /api/v1/openapi.json lists what it has.',
  'wrong-method': ({ methods }: { methods: string }) => `This address takes only these methods: ${methods}.`,
  'bad-token': 'Send a token as “Authorization: Bearer …”. If you did, it is mistyped, expired or revoked.',
  'read-only-token': 'This token can only read. Make one that can write in your settings.',
  'admin-token-needed': 'This needs an admin’s token that was made with admin rights.',
  'idempotency-key-reused': 'This Idempotency-Key was used for a different request. Choose a new one.',
  'idempotency-key-busy': 'A request with this Idempotency-Key is still under way. Try again in a moment.',
  'repeated-field': ({ field }: { field: string }) => `The form’s “${field}” field was sent more than once.`,
  'bad-field': ({ field }: { field: string }) => `The form’s “${field}” field is not valid.`,
  'common-password':
    'That is one of the most common passwords, so it would soon be guessed. Try a few unrelated words.',
  'wrong-password': 'That is not your password.',
  'sso-down': ({ provider }: { provider: string }) =>
    `${provider} is not answering. Try again in a while, or log in another way.`,
  'sso-stale': 'This login was begun in another browser, took too long, or was already used. Start again.',
  'sso-declined': ({ provider }: { provider: string }) =>
    `The login was cancelled, or ${provider} did not allow it.`,
  'sso-failed': ({ provider }: { provider: string }) =>
    `The answer from ${provider} was not accepted. Try again, and tell the admin if it keeps happening.`,
  'sso-no-account':
    'No account here is linked to that login. If you are a member, log in another way and link it under Security in Settings. If not, ask the admin for an invitation.',
  'sso-email-taken':
    'An account here already has your e-mail address. Log in to it another way, then link it under Security in Settings.',
  'sso-taken': ({ provider }: { provider: string }) =>
    `That ${provider} account is already linked to another member.`,
  'sso-other-account': ({ provider }: { provider: string }) =>
    `That is not the ${provider} account that you log in with here.`,
  'sso-not-fresh': ({ provider }: { provider: string }) =>
    `${provider} did not say that you have just logged in. Log out there and try again, or get a password with “Forgotten your password?” on the login page.`,
  'sso-only-way-in': 'This is your only way to log in. Set a password or add a passkey first.',
  'same-email': 'That is already your address.',
  'email-in-use': 'Another account has this e-mail address.',
  'dead-link': 'This link has been used or has expired. Ask for a new one.',
  'took-too-long': 'That took too long. Please start again.',
  'no-mail': 'This network sends no mail. Ask its admin for a reset link.',
  'wrong-code': 'That code is wrong, or has been used. Try the next one.',
  'authenticator-off': 'Turn on two-step login first.',
  'bad-passkey': 'That passkey was not accepted. Try again, or use your password.',
  'confirm-first': 'First confirm that it is you: use your passkey, or log in again.',
  'last-way-in': 'This passkey is your only way to log in. Set a password or add another passkey first.',

  'blank-token-name': 'Give the token a name, so that you know later what uses it.',
  'bad-token-scope': 'Choose whether the token may only read, or write too.',
  'bad-token-expiry': 'Choose when the token expires: at a time to come, or never.',
  'admin-token': 'Only an admin can give a token admin rights.',
  'too-many-tokens': ({ limit }: { limit: number }) =>
    `You can have up to ${limit} tokens. Revoke one first.`,
  'too-many-passkeys': ({ limit }: { limit: number }) =>
    `You can have up to ${limit} passkeys. Remove one first.`,
  'too-often': ({ seconds }: { seconds: number }) =>
    `That was too many in a short time. Try again in ${wait(seconds)}.`,
  'too-many-guesses': ({ seconds }: { seconds: number }) =>
    `There have been too many wrong tries. Try again in ${wait(seconds)}.`,
  'blank-event-title': 'Give the event a name.',
  'bad-date': 'Enter a date, such as 2030-01-31.',
  'bad-time-of-day': 'Enter a time, such as 19:30.',
  'bad-repeat': 'Choose how often it repeats from the list.',
  'bad-answer': 'Answer going, maybe or no.',
  'end-without-start': 'Enter a start time too, or leave both times empty for all day.',
  'ends-before-start': 'It must end after it starts.',
  'until-before-start': 'The repeats cannot end before the first date.',
  'date-passed': 'That date has passed. Choose one that is still to come.',
  'date-over': 'This date has passed, so answers are closed.',
  'date-cancelled': 'This date is cancelled, so answers are closed.',
  'date-far': 'This date is over a year away. Answer for all dates, or come back nearer the time.',
  'not-host': 'Only the host can change this event.',
  'host-only': 'Only the host can invite people and message the guests.',
  'nobody-invited': 'Choose at least one person to invite.',
  'event-closed': 'This event is over or cancelled, so nobody can be invited.',
  'no-guests': 'Nobody is invited or coming yet, so there is nobody to message.',
  'event-too-long': ({ days }: { days: number }) => `An event can last up to ${days} days.`,
  'too-many-dates': ({ most }: { most: number }) =>
    `An event can have up to ${most} dates. End the repeats sooner.`,
  'bad-capacity': ({ most }: { most: number }) =>
    `Enter a number from 1 to ${count(most)}, or leave it empty.`,
  'push-unknown-service': ({ host }: { host: string }) =>
    `This browser uses a push service that the network does not know.${host && ` Ask whoever runs the network to add ${host}.`}`,
  'push-bad-keys': 'This browser sent keys that cannot be used. Try again.',
  'import-no-zone':
    'A chat does not say in which time zone it was written. Choose that of the phone it came from.',
  'import-unknown-zone': ({ zone }: { zone: string }) =>
    `“${zone}” is not a time zone. Use a name such as Europe/London.`,
  'import-group-gone': 'The group for this chat is no longer there, or you have left it.',
  'import-no-date-order':
    'The dates in this chat can be read in two ways. Say whether the day or the month comes first.',
  'import-unknown-sender': ({ name }: { name: string }) =>
    `Nobody called “${name}” wrote in this chat. Choose one of its senders.`,
  'import-one-chat': 'A WhatsApp chat is imported by itself. Import one file, and then the next.',
  'import-not-a-chat': 'Only a WhatsApp chat can become the history of a group.',
  'import-no-file': 'Choose the zip file, all its parts, or a chat’s .txt file.',
  'import-me-unanswered': 'Choose which of these people is you, or “None of these”.',
  'import-too-much': `An upload may have ${importLimits.parts} parts and ${importLimits.uploadBytes / 2 ** 30} GB in all. Your admin can import a larger archive for you.`,
  'import-busy': 'Another import is under way. Finish or stop it first.',
  'import-expired': `Your upload waited for ${importLimits.uploadKeptDays} days, and has been deleted. Upload it again to import it.`,
  'import-unreadable': ({ notes }: { notes: string }) => notes,
  'import-html':
    'This archive is in HTML, which cannot be imported. On Facebook, open “Download your information” again, and change Format from HTML to JSON.',
  'import-zip-in-zip': 'This zip holds other zips. Unpack it, and choose the zips that were inside.',
  'import-nothing-found':
    'No posts, messages, friends or profile were found. If the download came in several parts, choose them all together.',
  'import-newer-format': 'This download was made by a newer Fakebook. Ask your admin to upgrade this one.',
  'import-not-zip': ({ name }: { name: string }) =>
    `“${name}” is not a zip file, or is only part of one. Download it again.`,
  'import-odd-zip': ({ name }: { name: string }) =>
    `“${name}” has a password, or is packed in a way that cannot be read here. Use the zip that you downloaded.`,
  'import-upload-gone': ({ name }: { name: string }) =>
    `“${name}” is no longer here. Upload it again: nothing will be added twice.`,
  'import-too-many-files': ({ most }: { most: number }) =>
    `This archive has more than ${count(most)} files. Ask for a few years at a time.`,
};

type Sentences = typeof sentences;
type ValuesIn<Sentence> = Sentence extends (values: infer Values) => string ? Values : unknown;

export type RefusalCode = keyof Sentences;

/** A code, and the values that its sentence needs. */
export type RefusalReason = {
  [Code in RefusalCode]: { code: Code } & ValuesIn<Sentences[Code]>;
}[RefusalCode];

export function sentenceFor(reason: RefusalReason): string {
  const sentence = sentences[reason.code];
  return typeof sentence === 'string' ? sentence : sentence(reason as never);
}
