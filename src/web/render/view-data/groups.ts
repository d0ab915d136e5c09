import type { GroupPerson, GroupView } from '../../../fakebook/content/groups/group-reader.ts';
import type { PostView } from '../../../fakebook/content/posts/view.ts';
import type { GroupRef, GroupStanding } from '../../../fakebook/model/group.ts';
import type { MemberId } from '../../../fakebook/model/ids.ts';
import type { Person } from '../../../fakebook/model/person.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';

export interface GroupViews {
  'groups/index': { mine: GroupView[]; others: Page<GroupView> };
  'groups/new': Record<string, never>;
  'groups/show': { group: GroupView; announcements: PostView[]; pinned: PostView[]; posts: Page<PostView> };
  'groups/photos': { group: GroupView; albums: Page<PostView>; posts: Page<PostView> };
  'groups/files': { group: GroupView; posts: Page<PostView> };
  'groups/people': {
    group: GroupView;
    people: Page<GroupPerson>;
    standing: GroupStanding;
    hasInvited?: boolean;
  };
  'groups/invite': { group: GroupView; people: Person[]; query: string | undefined };
  'groups/expel': { group: GroupRef; id: MemberId; person: Person | undefined };
  'groups/edit': { group: GroupView };
  'groups/delete': { group: GroupRef };
}
