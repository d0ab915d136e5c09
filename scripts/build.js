// Builds src/ into dist/, unless dist/ was made from these very sources.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fail, inProject, root, runStep } from './project.js';

const PROGRAMS = ['cli', 'index', 'commands/serve/web-process', 'platform/images/decoder/main'];

// Contents, not times: a checkout or a copy can give changed files old dates.
function hashOfSources() {
  const sources = readdirSync(inProject('src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const hash = createHash('sha256');
  for (const path of [
    'package.json',
    'tsconfig.json',
    'scripts/build.js',
    ...sources.sort().map((name) => `src/${name}`),
  ]) {
    hash.update(`${path}\0`).update(readFileSync(inProject(path)));
  }
  return hash.digest('hex');
}

// Node takes a millisecond to load a module, so ours are joined into a few. Libraries stay where npm put them.
async function bundle() {
  const { build } = await import('esbuild');
  await build({
    // Side by side, as `packagePath` expects.
    entryPoints: PROGRAMS.map((name) => ({
      in: inProject(`src/${name}.ts`),
      out: name.replaceAll('/', '-'),
    })),
    absWorkingDir: root,
    outdir: 'dist',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
  }).catch(() => fail('The build failed: see above.'));
}

const stamp = inProject('dist/.sources');
const hash = hashOfSources();

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== hash) {
  console.error('Building...');
  rmSync(inProject('dist'), { recursive: true, force: true });
  runStep(process.execPath, [inProject('node_modules/typescript/bin/tsc')], 'The build failed: see above.');
  await bundle();
  writeFileSync(stamp, hash);
}
