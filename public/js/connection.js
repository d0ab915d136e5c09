/** The server sends something at least every 25 seconds. */
const SILENT_FOR_MS = 60_000;
const LONGEST_WAIT_MS = 10_000;
const MOST_POSTS = 200;

/** One event stream for any number of tabs. Each time it opens, the tabs hear 'ready' and catch up. */
export class Connection {
  #source;
  #timer;
  #failures = 0;
  #heardAt = 0;
  /** Each tab's way to be told, and what it watches. The latest to speak is last. */
  #tabs = new Map();

  /** With no `postIds`, the tab has left. */
  watch(tell, postIds) {
    this.#tabs.delete(tell);
    if (postIds) this.#tabs.set(tell, postIds);
    if (postIds || this.#tabs.size === 0) this.#reopenAfter(50);
  }

  /** A device that slept may hold a connection that is dead. */
  wake() {
    if (this.#source?.readyState !== EventSource.OPEN || Date.now() - this.#heardAt > SILENT_FOR_MS / 2)
      this.#reopenAfter(0);
  }

  #reopenAfter(ms) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#open(), ms);
    this.#source?.close();
  }

  #open() {
    this.#source?.close();
    if (this.#tabs.size === 0) return;
    const postIds = [...new Set([...this.#tabs.values()].reverse().flat())].slice(0, MOST_POSTS);
    this.#source = new EventSource(`/live?posts=${postIds}`);
    this.#source.onmessage = ({ data }) => this.#hear(JSON.parse(data));
    this.#source.onerror = () =>
      this.#reopenAfter(Math.min(LONGEST_WAIT_MS, 250 * 2 ** this.#failures++) * (1 + Math.random()));
    this.#expectWord();
  }

  #expectWord() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#open(), SILENT_FOR_MS);
  }

  #hear(event) {
    this.#failures = 0;
    this.#heardAt = Date.now();
    this.#expectWord();
    for (const tell of this.#tabs.keys()) tell(event);
    if (event.kind !== 'end') return;
    this.#tabs.clear();
    this.#reopenAfter(0);
  }
}
