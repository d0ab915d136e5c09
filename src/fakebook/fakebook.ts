import { resolve } from 'node:path';
import { createLog } from '../platform/log.ts';
import { DeprecatedNames } from './deprecated.ts';
import type { Features } from './features.ts';
import { featuresOf } from './features.ts';
import { listenersOf } from './listeners.ts';
import type { FakebookOptions } from './options.ts';
import { createServices } from './services.ts';
import { createCore } from './storage/core.ts';
import { Store } from './storage/store.ts';

/**
 * The one door to a network's data. Each read and write takes the acting member first, and checks what they may do.
 *
 * @example
 * const fakebook = await Fakebook.open({ redisUrl: 'redis://localhost' });
 * const ada = await fakebook.accounts.signUp({ name: 'Ada', email: 'ada@example.com', password: 'a long secret' });
 * await fakebook.posts.publish(ada, { text: 'Hello' });
 * const { items } = await fakebook.feeds.news(ada);
 */
export class Fakebook extends DeprecatedNames {
  /** Signing up and logging in. Also `sessions`, `security`, `downloads`, `imports` and `deletion`. */
  declare readonly accounts: Features['accounts'];
  /** Who someone is and whom they know. Also `birthdays`. */
  declare readonly profiles: Features['profiles'];
  /** Also `suggestions`. */
  declare readonly friendships: Features['friendships'];
  /** Writing posts. Also their `reader`, `reactions`, `polls`, and `collections` such as albums and saved posts. */
  declare readonly posts: Features['posts'];
  declare readonly comments: Features['comments'];
  declare readonly photos: Features['photos'];
  /** The news feed and walls. */
  declare readonly feeds: Features['feeds'];
  /** Sending. Also the `inbox` and `groupChats`. */
  declare readonly messages: Features['messages'];
  /** Founding and running groups. Also their `reader` and `memberships`. */
  declare readonly groups: Features['groups'];
  declare readonly events: Features['events'];
  /** For `people` and for `posts`. */
  declare readonly search: Features['search'];
  /** Also `alerts` by mail and push, and `live` updates. */
  declare readonly notifications: Features['notifications'];
  /** `blocks`, `mutes` and `reports`. */
  declare readonly safety: Features['safety'];
  /** Settings and members. Also `moderation`, `invitations`, `health` and `backups`. */
  declare readonly admin: Features['admin'];
  /** What all of it runs on, for workers and commands. Nothing here checks a permission. */
  declare readonly system: Features['system'];

  private constructor(store: Store, options: FakebookOptions) {
    const settings = { ...options, dataDir: resolve(options.dataDir ?? 'data') };
    const core = createCore(store, options.log ?? createLog(), settings);
    const services = createServices(core, settings);
    core.facts.listen(core, listenersOf(services));
    const features = featuresOf(core, services);
    super(features);
    Object.assign(this, features);
  }

  static async open(options: FakebookOptions): Promise<Fakebook> {
    const store = await Store.open(options, options.prefix ?? '');
    try {
      const fakebook = new Fakebook(store, options);
      await fakebook.system.tasks.queue.waitUntilReady();
      await fakebook.admin.backups.upgrade();
      return fakebook;
    } catch (error) {
      store.close();
      throw error;
    }
  }

  /** Makes every derived index again from the records; or, for a network that was empty, only those that `loader` left. */
  async rebuild(onStep?: (name: string) => void, { onlyLoaded = false } = {}): Promise<void> {
    for (const { name, rebuild, followsLoader } of this.system.upkeep) {
      if (!rebuild || (onlyLoaded && !followsLoader)) continue;
      onStep?.(name);
      await rebuild();
    }
  }

  /** A sentence for each broken invariant. */
  async check(onStep?: (name: string) => void): Promise<string[]> {
    const findings: string[] = [];
    for (const { name, check } of this.system.upkeep) {
      if (!check) continue;
      onStep?.(name);
      for await (const finding of check()) findings.push(finding);
    }
    return findings;
  }

  /** Rejects if Redis does not answer. */
  async ping(): Promise<void> {
    await Promise.all(this.system.store.masters().map((master) => master.ping()));
  }

  async close(): Promise<void> {
    this.notifications.live.close();
    await this.system.attachments.close();
    await this.system.tasks.queue.close();
    this.system.store.close();
  }
}
