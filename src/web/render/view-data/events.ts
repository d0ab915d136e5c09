import type { OccurrenceView } from '../../../fakebook/content/events/agenda.ts';
import type { EventForm } from '../../../fakebook/content/events/form.ts';
import type { GroupView } from '../../../fakebook/content/groups/group-reader.ts';
import type { PostView } from '../../../fakebook/content/posts/view.ts';
import type { answerLabels } from '../../../fakebook/model/labels.ts';
import type { Person } from '../../../fakebook/model/person.ts';
import type { EventPost } from '../../../fakebook/model/post.ts';
import type { CardState } from '../card-state.ts';
import type { FormattedOccurrence } from '../event-times.ts';
import type { Month } from '../month.ts';

/** The events of one group, or else all of the viewer's. */
interface Scope {
  group: GroupView | undefined;
  canPlan: boolean;
}

export interface EventViews {
  'events/index': Scope & {
    occurrences: (FormattedOccurrence & { repeats?: string })[];
    next: string | undefined;
  };
  'events/month': Scope & Month;
  'events/show': OccurrenceView &
    FormattedOccurrence & {
      answerLabels: typeof answerLabels;
      /** The time in the event's own zone, if that differs from the viewer's. */
      whenInEventZone: string | undefined;
      repeats: string | undefined;
      /** Of what the host has just done. `leftOut` names only those whom they can see. */
      outcome: { invited?: number; hasLeftOut: boolean; leftOut: Person[]; messaged: boolean };
      nearby: FormattedOccurrence[];
      shown: CardState;
    };
  'events/form': {
    post?: PostView;
    group?: GroupView;
    people?: Person[];
    values: Partial<EventForm>;
    repeats: [value: string, label: string][];
  };
  'events/invite': { post: EventPost; people: Person[] };
  'events/message': { post: EventPost };
  'events/cancel': FormattedOccurrence & { isOneDate: boolean };
  'events/subscription': { isOn: boolean; link?: string };
}
