import type { Entry } from '../archive.ts';
import type { ArchiveReader } from '../archive-reader.ts';
import type { Item } from '../items.ts';
import { fieldsOf, nameOf, paragraphs, textOf } from '../values.ts';
import { Conversations } from './conversations.ts';
import { FacebookPosts } from './posts.ts';

const PROFILE = /\/profile_information\.json$/;
const FRIENDS = /\/(your_)?friends\.json$/;

/** Facebook's "Download your information", in its older and newer layouts. */
export class FacebookArchive {
  constructor(
    private readonly reading: ArchiveReader,
    /** Messages name their sender only, so this tells which are the member's. The archive's profile corrects it. */
    private ownName: string,
  ) {}

  async *items(): AsyncIterable<Item> {
    const { reading } = this;
    yield* reading.each(PROFILE, (entry) => this.profile(entry));
    yield* reading.each(FRIENDS, (entry) => this.friends(entry));
    yield* new FacebookPosts(reading).items();
    yield* new Conversations(reading, this.ownName).items();
  }

  private async *profile(entry: Entry): AsyncIterable<Item> {
    const file = await this.reading.whole(entry);
    const profile = fieldsOf(file.profile_v2 ?? file.profile ?? file);
    const name = fieldsOf(profile.name);
    this.ownName =
      nameOf(name.full_name) || `${nameOf(name.first_name)} ${nameOf(name.last_name)}`.trim() || this.ownName;
    const hometown = nameOf(fieldsOf(profile.hometown).name);
    const { year, month, day } = fieldsOf(profile.birthday);
    yield {
      kind: 'profile',
      about: paragraphs([
        textOf(profile.about_me) || textOf(fieldsOf(profile.intro_bio).name),
        hometown && `From ${hometown}.`,
      ]),
      birthday: month
        ? { year: Number(year) || undefined, month: Number(month), day: Number(day) }
        : undefined,
    };
  }

  private async *friends(entry: Entry): AsyncIterable<Item> {
    for await (const { value } of this.reading.pieces(entry)) {
      const name = nameOf(fieldsOf(value).name);
      if (name) yield { kind: 'friend', name };
      else this.reading.tally.skip('notUnderstood');
    }
  }
}
