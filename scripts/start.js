// `npm start`: sets up whatever is missing, then becomes the `fakebook` command, so that signals reach it.
import { fail, root } from './project.js';

const parent = process.ppid;

await import('./install.js');
await import('./build.js').catch((error) => {
  // The service may not write to its own code.
  if (error.code !== 'EROFS') throw error;
  fail(`The build is out of date, and ${root} is read-only here. In that folder, run: npm install`);
});

// npm cannot pass on a `kill -9`, and a server left behind would hold the port and the data folder.
if (process.env.npm_lifecycle_event) {
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 200).unref();
}

await import('../dist/cli.js');
