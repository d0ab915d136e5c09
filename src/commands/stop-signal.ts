/** Inside the ten seconds that Docker allows before it kills. */
const STOP_DEADLINE_MS = 9000;

/** The listeners stay, because one Ctrl-C arrives twice under npm: from the terminal, and passed on. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    function stop(): void {
      setTimeout(() => process.exit(), STOP_DEADLINE_MS).unref();
      resolve();
    }
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
