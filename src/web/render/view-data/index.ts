import type { AdminViews } from './admin.ts';
import type { EventViews } from './events.ts';
import type { GroupViews } from './groups.ts';
import type { HistoryViews } from './history.ts';
import type { InvitationViews } from './invitations.ts';
import type { LoginViews } from './login.ts';
import type { MessageViews } from './messages.ts';
import type { PeopleViews } from './people.ts';
import type { PostViews } from './posts.ts';
import type { SearchViews } from './search.ts';
import type { SettingsViews } from './settings.ts';
import type { TrashViews } from './trash.ts';

/**
 * The `data` of each template that a route renders, by its name in `views/`. A new page adds a line to the file of
 * its area, in this folder. Partials are not listed: only templates call them.
 */
export interface ViewData
  extends PostViews,
    TrashViews,
    PeopleViews,
    SearchViews,
    MessageViews,
    GroupViews,
    HistoryViews,
    EventViews,
    LoginViews,
    SettingsViews,
    InvitationViews,
    AdminViews {
  error: { status: number; message: string; back: string | undefined };
}

/** A Turbo Stream, which changes parts of an open page. */
export type UpdateName = Extract<keyof ViewData, `updates/${string}`>;

export type ViewName = Exclude<keyof ViewData, UpdateName>;
