interface Box {
  type: string;
  body: Buffer;
}

// The boxes in `meta` follow four bytes of version and flags.
const metaOf = (file: Buffer): Buffer => bodyOf(file, 'meta').subarray(4);
const propertiesOf = (meta: Buffer): Box[] => boxesIn(bodyOf(bodyOf(meta, 'iprp'), 'ipco'));
const bodiesOf = (boxes: Box[], type: string): Buffer[] =>
  boxes.filter((box) => box.type === type).map((box) => box.body);

/** The bodies of a HEIF file's properties of one type, for all its pictures, tiles and thumbnails. */
export function heifProperties(file: Buffer, type: 'ispe'): Buffer[] {
  return bodiesOf(propertiesOf(metaOf(file)), type);
}

/**
 * Those of the main picture alone: a phone's ordinary photo may come with an HDR version in other colours.
 * A picture made of tiles may leave the property to them, and they come first.
 */
export function primaryProperties(file: Buffer, type: 'colr'): Buffer[] {
  const meta = metaOf(file);
  const [all, places] = [propertiesOf(meta), primaryPlaces(meta)];
  const own = bodiesOf(
    all.filter((_, index) => places.includes(index + 1)),
    type,
  );
  return own.length > 0 ? own : bodiesOf(all, type).slice(0, 1);
}

/** `pitm` names the main picture, and `ipma` lists each picture's properties, counted from 1. */
function primaryPlaces(meta: Buffer): number[] {
  const [pitm, ipma] = [bodyOf(meta, 'pitm'), bodyOf(bodyOf(meta, 'iprp'), 'ipma')];
  const idBytes = (box: Buffer): number => (box.readUInt8(0) === 0 ? 2 : 4);
  const primary = pitm.readUIntBE(4, idBytes(pitm));
  const [placeBytes, placeMask] = ipma.readUInt8(3) & 1 ? [2, 0x7fff] : [1, 0x7f];
  for (let at = 8; at < ipma.length; ) {
    const first = at + idBytes(ipma) + 1;
    const length = ipma.readUInt8(first - 1);
    if (ipma.readUIntBE(at, idBytes(ipma)) === primary)
      return Array.from(
        { length },
        (_, n) => ipma.readUIntBE(first + n * placeBytes, placeBytes) & placeMask,
      );
    at = first + length * placeBytes;
  }
  return [];
}

function bodyOf(parent: Buffer, type: string): Buffer {
  return boxesIn(parent).find((box) => box.type === type)?.body ?? Buffer.alloc(0);
}

function boxesIn(parent: Buffer): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at + 8 <= parent.length; ) {
    const length = parent.readUInt32BE(at);
    if (length < 8) break;
    boxes.push({
      type: parent.toString('latin1', at + 4, at + 8),
      body: parent.subarray(at + 8, at + length),
    });
    at += length;
  }
  return boxes;
}
