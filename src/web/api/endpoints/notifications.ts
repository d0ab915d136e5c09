import { endpoint } from '../endpoint.ts';
import { notification, presentNotification } from '../resources/notification.ts';
import { listOf, presentList } from '../schemas.ts';

const listing = { tag: 'Notifications', response: listOf(notification) };

export const notificationEndpoints = [
  endpoint({
    ...listing,
    name: 'listNotifications',
    method: 'get',
    path: '/notifications',
    summary: 'List your notifications, latest first',
    description: 'Listing them does not mark them as read.',
    handle: async ({ fakebook, me }) =>
      presentList({ items: await fakebook.notifications.list(me) }, (one) => presentNotification(me, one)),
  }),

  endpoint({
    ...listing,
    name: 'readNotifications',
    method: 'post',
    path: '/notifications/read',
    summary: 'Mark your notifications as read',
    description: 'Answers with them as they were just before, so that a script misses none.',
    handle: async ({ fakebook, me }) =>
      presentList({ items: await fakebook.notifications.open(me) }, (one) => presentNotification(me, one)),
  }),
];
