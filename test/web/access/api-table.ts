import { apiGroupRows } from './api-group-rows.ts';
import { apiMediaRows } from './api-media-rows.ts';
import { apiMessageRows } from './api-message-rows.ts';
import { apiPeopleRows } from './api-people-rows.ts';
import { apiPostRows } from './api-post-rows.ts';

/**
 * What each role's token gets from each endpoint under `/api/v1`. Here 'login' is a 401, and the admin's token has
 * admin rights. `:names` are filled from the scene in `path`, `query` and `body`. `prepare` adds to the scene, `ask`
 * sends the request in its own way, and `isLast` names a role whose success would spoil it for the others.
 */
export const apiTable = {
  ...apiPostRows,
  ...apiPeopleRows,
  ...apiMessageRows,
  ...apiGroupRows,
  ...apiMediaRows,
};
