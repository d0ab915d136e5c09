import { audience, ownerOnly } from './outcomes.ts';

export const messageRows = {
  'GET /messages/:conversation/:number/edit': ownerOnly(200),
  'POST /messages/:conversation/:number/edit': { ...ownerOnly(303), form: { text: 'Other words' } },
  'GET /messages/:conversation/:number/delete': ownerOnly(200),
  'POST /messages/:conversation/:number/delete': ownerOnly(303),
  'POST /messages/:conversation/:number/like': { ...audience(303), form: { reaction: 'love' } },
  'POST /messages/:conversation/:number/unlike': audience(303),
};
