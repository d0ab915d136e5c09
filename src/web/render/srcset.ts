import type { Photo, Place } from '../../fakebook/model/photo.ts';
import { fitted } from '../../platform/images/sizes.ts';
import { paths } from '../paths.ts';

/** The sizes of a photo that differ, for a browser to choose from. */
export function srcset(place: Place, photo: Photo): string {
  const byWidth = new Map(
    (['large', 'medium', 'small'] as const).map((size) => [fitted(photo, size).width, size]),
  );
  return [...byWidth].map(([width, size]) => `${paths.photo(place, photo.id, size)} ${width}w`).join(', ');
}
