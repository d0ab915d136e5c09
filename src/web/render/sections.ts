/** The main navigation. On a phone, the extras are in the account menu. */
export const sections = [
  { section: 'feed', href: '/', icon: 'home', label: 'Feed' },
  { section: 'friends', href: '/friends', icon: 'people', label: 'Friends', badge: 'requests' },
  { section: 'groups', href: '/groups', icon: 'group', label: 'Groups' },
  { section: 'messages', href: '/messages', icon: 'message', label: 'Messages', badge: 'messages' },
  {
    section: 'notifications',
    href: '/notifications',
    icon: 'bell',
    label: 'Notifications',
    badge: 'notifications',
  },
  { section: 'events', href: '/events', icon: 'calendar', label: 'Events', isExtra: true },
  { section: 'albums', href: '/albums', icon: 'photo', label: 'Albums', isExtra: true },
  { section: 'birthdays', href: '/birthdays', icon: 'cake', label: 'Birthdays', isExtra: true },
  { section: 'memories', href: '/memories', icon: 'leaf', label: 'On this day', isExtra: true },
  { section: 'saved', href: '/saved', icon: 'bookmark', label: 'Saved', isExtra: true },
  { section: 'scheduled', href: '/scheduled', icon: 'clock', label: 'Scheduled', isExtra: true },
];

/** Where everyone knows everyone, the list of members takes the place of friends. */
export const familySections = sections.map((item) =>
  item.section === 'friends' ? { ...item, href: '/members', label: 'Members' } : item,
);
