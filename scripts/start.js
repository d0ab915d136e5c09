// `npm start`: sets up whatever is missing, then becomes the `fakebook` command, so that signals reach it.
const parent = process.ppid;

await import('./install.js');
await import('./build.js');

// npm cannot pass on a `kill -9`, and a server left behind would hold the port and the data folder.
if (process.env.npm_lifecycle_event) {
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 200).unref();
}

await import('../dist/cli.js');
