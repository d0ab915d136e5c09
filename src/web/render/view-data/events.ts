import type { OccurrenceView } from '../../../fakebook/content/events/agenda.ts';
import type { EventForm } from '../../../fakebook/content/events/form.ts';
import type { GroupView } from '../../../fakebook/content/groups/group-reader.ts';
import type { PostView } from '../../../fakebook/content/posts/view.ts';
import type { answerLabels } from '../../../fakebook/model/labels.ts';
import type { CardState } from '../card-state.ts';
import type { FormattedOccurrence } from '../event-times.ts';
import type { Month } from '../month.ts';

/** The events of one group, or else all of the viewer's. */
interface Scope {
  group: GroupView | undefined;
  canPlan: boolean;
}

export interface EventViews {
  'events/index': Scope & { occurrences: FormattedOccurrence[]; next: string | undefined };
  'events/month': Scope & Month;
  'events/show': OccurrenceView &
    FormattedOccurrence & {
      answerLabels: typeof answerLabels;
      /** The time in the event's own zone, if that differs from the viewer's. */
      whenInEventZone: string | undefined;
      repeats: string | undefined;
      nearby: FormattedOccurrence[];
      shown: CardState;
    };
  'events/form': {
    post?: PostView;
    group?: GroupView;
    values: Partial<EventForm>;
    repeats: [value: string, label: string][];
  };
  'events/cancel': FormattedOccurrence & { isOneDate: boolean };
  'events/subscription': { isOn: boolean; link?: string };
}
