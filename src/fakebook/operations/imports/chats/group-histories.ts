import type { GroupId, MemberId } from '../../../model/ids.ts';
import type { MessageItem } from '../formats/items.ts';
import type { Step } from '../progress.ts';
import type { Run } from '../run.ts';

/** Takes the messages of one conversation, in the file's order. */
export interface ChatDestination {
  /** Counts them, and returns how many are this import's own. */
  add(items: MessageItem[]): Promise<number>;
  finish(title: string): Promise<void>;
}

/** Where a chat goes that is to be a group's history. */
export interface GroupHistories {
  /** Throws unless the member may add to that group's history. */
  checkTarget(memberId: MemberId, groupId: GroupId): Promise<void>;
  open(run: Run, groupId: GroupId, step: Step): Promise<ChatDestination>;
  undo(memberId: MemberId, groupId: GroupId, runId: string, step: Step): Promise<void>;
}
