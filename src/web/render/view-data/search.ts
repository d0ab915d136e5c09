import type { GroupView } from '../../../fakebook/content/groups/group-reader.ts';
import type { PostView } from '../../../fakebook/content/posts/view.ts';
import type { CommentHit } from '../../../fakebook/delivery/search/comment-search.ts';
import type { MessageHit } from '../../../fakebook/delivery/search/message-search.ts';
import type { Person } from '../../../fakebook/model/person.ts';
import type { HistoryHit } from '../../../fakebook/operations/imports/history/search.ts';
import type { PersonWithStanding } from '../../../fakebook/people/friendships/profiles.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';

export interface SearchViews {
  'search/index': {
    /** The form's fields, as typed. */
    asked: { q: string; person?: number; group?: number; from?: string; to?: string };
    /** Set on a page of one kind of result. */
    only?: 'messages' | 'history' | 'comments';
    isExpanded: boolean;
    choices: { people: Person[]; groups: GroupView[] };
    refusal?: { field?: string; message: string };
    /** Undefined if nothing was asked, or it was refused. */
    results?: {
      people: PersonWithStanding[];
      hasMorePeople: boolean;
      groups: GroupView[];
      messages: Page<MessageHit>;
      history: Page<HistoryHit>;
      comments: Page<CommentHit>;
      posts: Page<PostView>;
    };
  };
  'search/options': { people: Person[]; posts: PostView[] };
}
