import type { MemberId } from './ids.ts';

type Listener = (memberIds: MemberId[]) => Promise<void>;

/** Says that members may have something new and unread, to whatever reaches them outside the site. */
export class Nudges {
  private readonly listeners: Listener[] = [];

  listen(listener: Listener): void {
    this.listeners.push(listener);
  }

  async send(memberIds: MemberId[]): Promise<void> {
    if (memberIds.length > 0) await Promise.all(this.listeners.map((listener) => listener(memberIds)));
  }
}
