import type { GroupView } from '../../../fakebook/content/groups/group-reader.ts';
import type { Invitation } from '../../../fakebook/model/invitation.ts';
import type { MemberRecord } from '../../../fakebook/operations/admin/administration.ts';
import type { HealthReport } from '../../../fakebook/operations/admin/health.ts';
import type { ReportView } from '../../../fakebook/operations/admin/moderation.ts';
import type { AuditView } from '../../../fakebook/people/audit-log.ts';
import type { NetworkSettings, SignupMode } from '../../../fakebook/storage/network-settings.ts';
import type { Page } from '../../../fakebook/storage/paging.ts';

export interface AdminViews {
  'admin/network': { settings: NetworkSettings; isSaved: boolean };
  'admin/invitations': {
    items: Invitation[];
    groups: GroupView[];
    /** The id of the group to select, as it came in the address. */
    chosen: unknown;
    signup: SignupMode;
    isGuide: boolean;
  };
  'admin/invitation': { invitation: Invitation; link: string; qr: string };
  'admin/members': { members: Page<MemberRecord>; query: string | undefined };
  'admin/member': { member: MemberRecord; hasMail: boolean };
  'admin/confirm': { member: MemberRecord; action: string };
  'admin/reset': { member: MemberRecord; link: string };
  'admin/reports': { count: number; items: ReportView[] };
  'admin/audit': { entries: Page<AuditView> };
  'admin/health': HealthReport & { hasMail: boolean };
}
