import type { Urgency, VapidKeys } from 'web-push';
import { networkSecret } from '../../storage/secrets.ts';
import type { Store } from '../../storage/store.ts';
import type { AlertDependencies } from './dependencies.ts';
import { isPushService, type Subscription } from './push-services.ts';

const KEPT_BY_SERVICE_SECONDS = 24 * 60 * 60;
const TIMEOUT_MS = 10_000;

const loadWebPush = () => import('web-push');

export type Outcome = 'sent' | 'gone' | 'busy' | 'refused';

/** Signs, encrypts and posts a push message. */
export class PushSender {
  constructor(
    private readonly store: Store,
    private readonly options: Pick<AlertDependencies, 'publicUrl' | 'pushOrigins'>,
  ) {}

  async keys(): Promise<VapidKeys> {
    const make = async (): Promise<string> => JSON.stringify((await loadWebPush()).generateVAPIDKeys());
    return JSON.parse(await networkSecret(this.store, 'vapid', make)) as VapidKeys;
  }

  /** Only high urgency wakes a dozing Android phone. */
  async send({ endpoint, ...keys }: Subscription, payload: object, urgency: Urgency): Promise<Outcome> {
    const { publicUrl, pushOrigins } = this.options;
    if (!isPushService(endpoint, pushOrigins)) return 'gone';
    const subject = publicUrl?.startsWith('https:') ? publicUrl : 'mailto:no-reply@example.org';
    const { headers, body } = (await loadWebPush()).generateRequestDetails(
      { endpoint, keys },
      JSON.stringify(payload),
      {
        urgency,
        TTL: KEPT_BY_SERVICE_SECONDS,
        vapidDetails: { subject, ...(await this.keys()) },
      },
    );
    const response = await fetch(endpoint, {
      method: 'POST',
      headers,
      body: body && new Uint8Array(body),
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(() => undefined);
    await response?.body?.cancel();
    if (!response || response.status === 429 || response.status >= 500) return 'busy';
    if (response.status === 404 || response.status === 410) return 'gone';
    return response.ok ? 'sent' : 'refused';
  }
}
