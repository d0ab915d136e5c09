export { Invitations } from './invitations/invitations.ts';
export { loadInvitation } from './invitations/records.ts';
