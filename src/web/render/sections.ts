interface Section {
  section: string;
  href: string;
  icon: string;
  label: string;
  badge?: string;
  /** For all but a phone's five tabs: the tab whose page leads there, or else the account menu. */
  under?: string;
}

/** The main navigation, as a wide screen lists it. */
export const sections: Section[] = [
  { section: 'feed', href: '/', icon: 'home', label: 'Feed' },
  { section: 'photos', href: '/photos', icon: 'photo', label: 'Photos' },
  { section: 'events', href: '/events', icon: 'calendar', label: 'Events' },
  { section: 'messages', href: '/messages', icon: 'message', label: 'Messages', badge: 'messages' },
  { section: 'friends', href: '/friends', icon: 'people', label: 'People', badge: 'requests' },
  { section: 'groups', href: '/groups', icon: 'group', label: 'Groups', under: 'friends' },
  { section: 'birthdays', href: '/birthdays', icon: 'cake', label: 'Birthdays', under: 'menu' },
  { section: 'memories', href: '/memories', icon: 'leaf', label: 'On this day', under: 'menu' },
  { section: 'saved', href: '/saved', icon: 'bookmark', label: 'Saved', under: 'menu' },
  { section: 'scheduled', href: '/scheduled', icon: 'clock', label: 'Scheduled', under: 'menu' },
];

/** Where everyone knows everyone, People opens at the list of members. */
export const familySections = sections.map((item) =>
  item.section === 'friends' ? { ...item, href: '/members' } : item,
);
