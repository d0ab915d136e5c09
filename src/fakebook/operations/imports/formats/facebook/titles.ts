// A post's title is Facebook's own sentence, and the only sign of where it was written. Only English is known.

const OWN_PLACE = / (to|on) (your|his|her|their)( own)? (timeline|profile)\.?$/;
const OWN_ALBUM = / (added|shared) [\w ]+ to the album\b(?!.* (in|to) the group)/;
const OTHER_PLACE = [
  / (posted|wrote|was live|is live|created a poll|asked a question) (in|on|to) /,
  / (in|on|to|with) (the|a) (group|event|page)\b/i,
  / (in|on|to) (a|.+['’]s?) (timeline|profile|page|wall)\b/i,
  / (added|shared|uploaded) (an?|\d+) (new )?\w+( and \w+ (new )?\w+)? (in|to) /,
  / shared (an? live video|.+['’]s? (live )?\w+) (in|to) /,
  // A town reads the same as a group here, and to keep a post private is the safer mistake.
  / (is|was) (\S+ )?(feeling|looking for|asking|selling) .+ in /,
];
const OWN_DEED = [
  / updated (his|her|their|your) /,
  / (added|shared) (an?|\d+) (new )?\w+( and \w+ (new )?\w+)?( from .+| — .+|\.)?$/,
  / shared .+['’]s? \w+\.$/,
  / added a life event/,
  / (is|was) (at|in|with|live|\w+ing)\b/,
  / (checked in|recommends|doesn['’]t recommend|posted something via)\b/,
];

/** Whether a post was on the member's own timeline, or somewhere else. Undefined if its title does not tell. */
export function placeIn(title: string): 'own' | 'other' | undefined {
  if (OWN_PLACE.test(title) || OWN_ALBUM.test(title)) return 'own';
  if (OTHER_PLACE.some((words) => words.test(title))) return 'other';
  return OWN_DEED.some((words) => words.test(title)) ? 'own' : undefined;
}
