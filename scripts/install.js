// Installs the dependencies, unless they already match the lockfile.
import { existsSync, readFileSync } from 'node:fs';
import { fail, inProject, runStep } from './project.js';

function packagesIn(lockfile) {
  const path = inProject(lockfile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

const oldestNode = JSON.parse(readFileSync(inProject('package.json'), 'utf8')).engines.node.replace('>=', '');
const rankOf = (version) => {
  const [major, minor = 0] = version.split('.').map(Number);
  return major * 1000 + minor;
};

if (rankOf(process.versions.node) < rankOf(oldestNode)) {
  fail(`Fakebook needs Node ${oldestNode} or newer, and this is ${process.versions.node}.`);
}

if (!isInstalled()) {
  console.error('Installing dependencies...');
  // The compiler is a development dependency, which NODE_ENV=production would leave out.
  const options = ['--no-save', '--no-audit', '--include=dev', '--include=optional'];
  runStep('npm', ['install', ...options], 'The dependencies could not be installed: see above.');
}
