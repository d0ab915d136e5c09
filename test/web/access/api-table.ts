import { apiPostRows } from './api-post-rows.ts';

/**
 * What each role's token gets from each endpoint under `/api/v1`. Here 'login' is a 401, and the admin's token has
 * admin rights. `:names` are filled from the scene in `path`, `query` and `body`. `prepare` adds to the scene, `ask`
 * sends the request in its own way, and `isLast` names a role whose success would spoil it for the others.
 */
export const apiTable = {
  ...apiPostRows,
};
