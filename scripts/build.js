// Compiles src/ into dist/, unless dist/ was made from these very sources.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { inProject, runStep } from './project.js';

// Contents, not times: a checkout or a copy can give changed files old dates.
function hashOfSources() {
  const sources = readdirSync(inProject('src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const hash = createHash('sha256');
  for (const path of ['package.json', 'tsconfig.json', ...sources.sort().map((name) => `src/${name}`)]) {
    hash.update(`${path}\0`).update(readFileSync(inProject(path)));
  }
  return hash.digest('hex');
}

const stamp = inProject('dist/.sources');
const hash = hashOfSources();

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== hash) {
  console.error('Building...');
  rmSync(inProject('dist'), { recursive: true, force: true });
  runStep(process.execPath, [inProject('node_modules/typescript/bin/tsc')], 'The build failed: see above.');
  writeFileSync(stamp, hash);
}
