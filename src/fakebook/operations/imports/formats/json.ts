import { setImmediate as breathe } from 'node:timers/promises';
import { Assembler } from 'stream-json/core/assembler.js';
import { jsonParser, type Token } from 'stream-json/core/parser.js';
import { encodingOf } from '../../../../platform/text/decode-file.ts';
import { importLimits } from '../../../model/limits.ts';

/** A top-level value, or one item of a top-level list. The key is empty if the whole file is a list. */
export interface Piece {
  key: string;
  value: unknown;
  isListed: boolean;
}

/** A file in an archive cannot be read as JSON. */
export class UnreadableJson extends Error {
  override name = 'UnreadableJson';

  constructor(readonly fault: 'encoding' | 'syntax' | 'size' | 'packing') {
    super(fault);
  }
}

/** About what a parsed value takes in memory beyond its text. */
const BYTES_PER_TOKEN = 16;

async function* textOf(chunks: AsyncIterable<Buffer>): AsyncIterable<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  try {
    for await (const chunk of chunks) {
      decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
      yield decoder.decode(chunk, { stream: true });
    }
    decoder?.decode();
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) throw error;
    throw new UnreadableJson(error instanceof TypeError ? 'encoding' : 'packing');
  }
}

/** Reads JSON a piece at a time, in UTF-8 or UTF-16, and lets other work run between chunks. */
export async function* piecesOf(chunks: AsyncIterable<Buffer>): AsyncIterable<Piece> {
  const parse = jsonParser({ streamValues: false, maxDepth: 100, maxPackedLength: importLimits.recordBytes });
  const assembler = new Assembler();
  let [key, place, held] = ['', 'outside' as 'outside' | 'object' | 'list', 0];
  let hasEnded = false;

  function tokensIn(text: string): Token[] {
    try {
      const parsed = parse(text);
      return typeof parsed === 'symbol' ? [] : parsed.values;
    } catch (error) {
      throw new UnreadableJson(error instanceof RangeError ? 'size' : 'syntax');
    }
  }

  /** Follows the two outer levels, which are never assembled. */
  function isFrame(token: Token): boolean {
    if (token.name === 'keyValue') key = token.value || ' ';
    else if (token.name === 'startObject' && place === 'outside') place = 'object';
    else if (token.name === 'startArray' && place !== 'list') place = 'list';
    else if (token.name === 'endArray' && key) place = 'object';
    else if (token.name === 'endArray' || token.name === 'endObject') hasEnded = true;
    else return false;
    return true;
  }

  for await (const text of textOf(chunks)) {
    for (const token of tokensIn(text)) {
      if (assembler.done && isFrame(token)) continue;
      held += BYTES_PER_TOKEN + ('value' in token ? String(token.value).length : 0);
      if (held > importLimits.recordBytes) throw new UnreadableJson('size');
      if (!assembler.consume(token).done) continue;
      held = 0;
      yield { key, value: assembler.current, isListed: place === 'list' };
    }
    await breathe();
  }
  if (!hasEnded) throw new UnreadableJson('syntax');
}

/** Puts the pieces of an object together again. */
export class Whole {
  readonly fields: Record<string, unknown> = Object.create(null);
  private held = 0;

  add({ key, value, isListed }: Piece): void {
    this.held += BYTES_PER_TOKEN + JSON.stringify(value).length;
    if (this.held > importLimits.recordBytes) throw new UnreadableJson('size');
    const list = this.fields[key];
    if (isListed && Array.isArray(list)) list.push(value);
    else this.fields[key] = isListed ? [value] : value;
  }
}
