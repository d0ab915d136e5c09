const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function valuesIn(xml: string, tag: string): string[] {
  return [...xml.matchAll(new RegExp(`<${tag}>([^<]*)</${tag}>`, 'g'))].map(([, value = '']) =>
    value.replace(/&(?:#(x[\da-f]+|\d+)|(\w+));/gi, (entity, number?: string, name = '') =>
      number ? String.fromCodePoint(Number(`0${number}`)) : (ENTITIES[name] ?? entity),
    ),
  );
}

export interface Version {
  key: string;
  id: string;
  /** What a delete leaves in a versioned bucket: it hides the versions before it. */
  isMarker: boolean;
  isLatest: boolean;
}

export function versionsIn(xml: string): Version[] {
  return [...xml.matchAll(/<(Version|DeleteMarker)>(.*?)<\/\1>/gs)].map(([, kind, entry = '']) => ({
    key: valuesIn(entry, 'Key')[0] ?? '',
    id: valuesIn(entry, 'VersionId')[0] ?? 'null',
    isMarker: kind === 'DeleteMarker',
    isLatest: valuesIn(entry, 'IsLatest')[0] === 'true',
  }));
}
