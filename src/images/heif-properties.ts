interface Box {
  type: string;
  body: Buffer;
}

/** The bodies of a HEIF file's properties of one type, for all its pictures, tiles and thumbnails. */
export function heifProperties(file: Buffer, type: 'ispe' | 'colr'): Buffer[] {
  // The boxes in `meta` follow four bytes of version and flags.
  const meta = bodyOf(file, 'meta').subarray(4);
  const properties = boxesIn(bodyOf(bodyOf(meta, 'iprp'), 'ipco'));
  return properties.filter((box) => box.type === type).map((box) => box.body);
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
