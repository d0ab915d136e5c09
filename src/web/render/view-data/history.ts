import type { GroupRef } from '../../../fakebook/model/group.ts';
import type { HistoryPage, NamesPage } from '../../../fakebook/operations/imports/history/reader.ts';
import type { HistoryHit } from '../../../fakebook/operations/imports/history/search.ts';
import type { MessageView, NameView } from '../../../fakebook/operations/imports/history/sight.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';

export interface HistoryViews {
  'history/show': HistoryPage & { year: number | undefined; found: string | undefined };
  'history/search': { group: GroupRef; query: string; hits: Page<HistoryHit> };
  'history/names': NamesPage;
  'history/confirm-name': { group: GroupRef; name: NameView; action: string; days: number };
  'history/remove-message': { group: GroupRef; message: MessageView; isFinal: boolean; days: number };
  'history/remove-import': { group: GroupRef };
}
