import compression from 'compression';
import cookieParser from 'cookie-parser';
import express, { type Express } from 'express';
import type { Config } from '../config/config.ts';
import type { Fakebook } from '../fakebook/fakebook.ts';
import { NotFound } from '../fakebook/model/errors.ts';
import { api } from './api/index.ts';
import { Assets } from './assets.ts';
import { Metrics } from './metrics.ts';
import { answerOnceReplicated } from './middleware/durability.ts';
import { errorPages } from './middleware/error-pages.ts';
import { logFailedLogins } from './middleware/failed-logins.ts';
import { rateLimits } from './middleware/rate-limits.ts';
import { logRequests } from './middleware/request-log.ts';
import { sameOriginOnly } from './middleware/same-origin.ts';
import { securityHeaders } from './middleware/security-headers.ts';
import { membersOnly, resumeSession } from './middleware/session.ts';
import { uploads } from './middleware/uploads.ts';
import { Fragments } from './render/fragments.ts';
import type { Site } from './render/site.ts';
import { Templates } from './render/templates.ts';
import { Router } from './router.ts';
import { adminRoutes } from './routes/admin/index.ts';
import { albumRoutes } from './routes/albums.ts';
import { alertRoutes, openAlertRoutes } from './routes/alerts/index.ts';
import { announcementRoutes } from './routes/announcements.ts';
import { collectionRoutes } from './routes/collections.ts';
import { commentRoutes } from './routes/comments.ts';
import { conversionRoutes } from './routes/conversions.ts';
import { calendarFeedRoutes, eventRoutes } from './routes/events/index.ts';
import { feedRoutes } from './routes/feed.ts';
import { friendRoutes } from './routes/friends.ts';
import { groupChatRoutes } from './routes/group-chats.ts';
import { groupHistoryRoutes } from './routes/group-history.ts';
import { groupRoutes } from './routes/groups.ts';
import { importRoutes } from './routes/imports.ts';
import { invitationRoutes } from './routes/invitations/index.ts';
import { liveRoutes } from './routes/live.ts';
import { loginRoutes } from './routes/login.ts';
import { mediaRoutes } from './routes/media.ts';
import { membershipRoutes } from './routes/memberships.ts';
import { messageRoutes } from './routes/messages/index.ts';
import { metricsRoutes } from './routes/metrics.ts';
import { notificationRoutes } from './routes/notifications.ts';
import { photoRoutes } from './routes/photos.ts';
import { pollRoutes } from './routes/polls.ts';
import { postRoutes } from './routes/posts.ts';
import { privacyRoutes } from './routes/privacy.ts';
import { probeRoutes } from './routes/probes.ts';
import { reactionRoutes } from './routes/reactions.ts';
import { reportRoutes } from './routes/reports.ts';
import { searchRoutes } from './routes/search.ts';
import { securityRoutes } from './routes/security/index.ts';
import { settingsRoutes } from './routes/settings.ts';
import { shareRoutes } from './routes/share.ts';
import { signupRoutes } from './routes/signup.ts';
import { trashRoutes } from './routes/trash.ts';
import { uploadRoutes } from './routes/uploads.ts';
import { userRoutes } from './routes/users.ts';
import { yourDataRoutes } from './routes/your-data.ts';
import { rememberZone } from './time-zone.ts';

/** The longest post takes 780 kB once encoded. There is room to spare, so that a longer one comes back to be cut. */
const LARGEST_FORM = '4mb';

/** These need a login. The first match answers, so `/messages/new` must come before `/messages/:conversation`. */
const MEMBER_ROUTES = [
  feedRoutes,
  postRoutes,
  trashRoutes,
  reactionRoutes,
  shareRoutes,
  commentRoutes,
  userRoutes,
  friendRoutes,
  groupChatRoutes,
  messageRoutes,
  photoRoutes,
  mediaRoutes,
  conversionRoutes,
  liveRoutes,
  notificationRoutes,
  searchRoutes,
  settingsRoutes,
  securityRoutes,
  groupRoutes,
  groupHistoryRoutes,
  membershipRoutes,
  pollRoutes,
  announcementRoutes,
  albumRoutes,
  collectionRoutes,
  eventRoutes,
  alertRoutes,
  privacyRoutes,
  reportRoutes,
  yourDataRoutes,
  importRoutes,
  uploadRoutes,
  invitationRoutes,
  adminRoutes,
];

export type AppOptions = Partial<
  Pick<Config, 'publicUrl' | 'siteName' | 'trustProxy' | 'rateLimits' | 'metricsToken'>
>;

/**
 * The web site of a network. Some process must also run its jobs.
 *
 * @example
 * const fakebook = await Fakebook.open({ redisUrl: 'redis://localhost' });
 * startWorkers(fakebook);
 * createApp(fakebook, { siteName: 'The Okafors' }).listen(3000);
 */
export function createApp(fakebook: Fakebook, options: AppOptions = {}): Express {
  const { log, network, store } = fakebook.system;
  if (options.siteName) network.configured.name = options.siteName;
  const assets = new Assets();
  const site: Site = {
    name: network.configured.name,
    publicUrl: options.publicUrl,
    isHttps: options.publicUrl?.startsWith('https:') ?? false,
    provider: fakebook.accounts.security.singleSignOn.provider,
    assets,
    media: fakebook.system.attachments.media,
    templates: new Templates(),
    fragments: new Fragments(),
  };

  const app = express();
  const router = new Router(app);
  app.locals.site = site;
  app.set('trust proxy', options.trustProxy ?? false);
  app.disable('etag').disable('x-powered-by');

  const metrics = new Metrics(fakebook);
  const showError = errorPages(log);
  app.use(logRequests(metrics, log));
  // Assets come first: a page's headers on each of them would be a fifth of a first visit's bytes.
  assets.routes(router);
  app.use(securityHeaders(site));
  probeRoutes(router, fakebook);
  // The API comes before cookies are read, so that none can open it.
  app.use(compression(), api(fakebook, { rateLimits: options.rateLimits ?? true }));
  app.use(cookieParser(), sameOriginOnly(site));
  app.use(express.urlencoded({ extended: false, limit: LARGEST_FORM }));
  app.use(resumeSession(fakebook), ...uploads(fakebook));
  if (store.replication.isOn) app.use(answerOnceReplicated(store.replication, showError));
  app.use(logFailedLogins(fakebook));
  if (options.rateLimits ?? true) app.use(rateLimits(fakebook));

  // Open to visitors.
  signupRoutes(router, fakebook);
  loginRoutes(router, fakebook);
  calendarFeedRoutes(router, fakebook);
  openAlertRoutes(router, fakebook);
  metricsRoutes(router, metrics, options.metricsToken);

  app.use(membersOnly, rememberZone(fakebook));
  for (const routes of MEMBER_ROUTES) routes(router, fakebook);

  app.use((_req, _res, next) => next(new NotFound()));
  app.use(showError);
  return app;
}
