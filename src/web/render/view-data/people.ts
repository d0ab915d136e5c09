import type { PostView } from '../../../fakebook/content/posts/view.ts';
import type { MemberId } from '../../../fakebook/model/ids.ts';
import type { Person } from '../../../fakebook/model/person.ts';
import type { Evidence, Subject } from '../../../fakebook/model/report.ts';
import type { UpcomingBirthday } from '../../../fakebook/people/birthdays.ts';
import type { PersonWithStanding, Profile } from '../../../fakebook/people/friendships/profiles.ts';
import type { Suggestion } from '../../../fakebook/people/friendships/suggestions.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';

type People = Page<PersonWithStanding>;

/** Profiles, friends and safety. */
export interface PeopleViews {
  'users/show': { profile: Profile; posts: Page<PostView> };
  'users/photos': { profile: Profile; posts: Page<PostView> };
  'users/friends': { profile: Profile; friends: People; tab: 'friends' | 'mutual' };
  'users/birthdays': { people: UpcomingBirthday[] };
  'network/members': { members: People };
  'network/about': Record<string, never>;
  'friends/index': { friends: People; received: People; sent: People; suggested: Suggestion[] };
  'friends/aside': { suggested: Suggestion[] };
  'friends/requests': { requests: People; direction: 'received' | 'sent' };
  'friends/remove': { person: Person };

  'safety/block': { person: Person };
  'safety/report': { kind: Subject['kind']; evidence: Evidence; isSent: boolean };
  'updates/standing': { person: PersonWithStanding | undefined };
  'updates/dismissed': { id: MemberId };
}
