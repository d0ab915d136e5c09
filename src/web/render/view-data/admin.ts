import type { MemberRecord } from '../../../fakebook/operations/admin/administration.ts';
import type { HealthReport } from '../../../fakebook/operations/admin/health.ts';
import type { ReportView } from '../../../fakebook/operations/admin/moderation.ts';
import type { MemberStorage, StorageReport } from '../../../fakebook/operations/storage-use/storage-admin.ts';
import type { AuditView } from '../../../fakebook/people/audit-log.ts';
import type { NetworkSettings } from '../../../fakebook/storage/network-settings.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';

export interface AdminViews {
  'admin/network': { settings: NetworkSettings; isSaved: boolean };
  'admin/members': { members: Page<MemberRecord>; query: string | undefined };
  'admin/member': { member: MemberRecord; storage: MemberStorage; hasMail: boolean };
  'admin/storage': StorageReport & { isSaved: boolean };
  'admin/confirm': { member: MemberRecord; action: string };
  'admin/reset': { member: MemberRecord; link: string };
  'admin/reports': { count: number; items: ReportView[] };
  'admin/audit': { entries: Page<AuditView> };
  'admin/health': HealthReport & { hasMail: boolean };
}
