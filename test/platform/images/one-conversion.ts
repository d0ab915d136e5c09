// A program that converts one photo and never closes its converter. Given `stay`, it keeps running.
import { ImageConverter } from '../../../src/platform/images/converter.ts';

const [file = '', folder = '', stay] = process.argv.slice(2);
await new ImageConverter({ idleMs: 3_600_000 }).convert(file, folder);
const { sharedObjects } = process.report.getReport() as { sharedObjects: string[] };
console.log(sharedObjects.some((name) => /sharp|vips/.test(name)) ? 'with sharp' : 'without sharp');
if (stay) process.stdin.resume();
