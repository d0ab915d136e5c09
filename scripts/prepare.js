// npm runs this after an install in the checkout, and before it packs the project or installs it from git.
import { existsSync } from 'node:fs';
import { inProject } from './project.js';

const isPacking = ['pack', 'publish'].includes(process.env.npm_command);
if (isPacking) await import('./install.js');
// An install that leaves out the development dependencies has no compiler.
if (existsSync(inProject('node_modules/typescript'))) await import('./build.js');
