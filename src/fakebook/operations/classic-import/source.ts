import type { Redis } from 'ioredis';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });
const western = new TextDecoder('windows-1252');

/** PHP stored whatever bytes the browser sent. */
function decode(bytes: Buffer): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return western.decode(bytes);
  }
}

export interface ClassicAccount {
  id: number;
  email: string;
  password: string;
  name: string;
  surname: string;
  /** The e-mail index leads here. A second sign-up with the same address took it over. */
  isIndexed: boolean;
}

/** A classic PHP Fakebook's database. Every command here only reads. */
export class ClassicSource {
  constructor(private readonly redis: Redis) {}

  async accounts(): Promise<ClassicAccount[]> {
    const ids = new Set<number>();
    for await (const keys of this.redis.scanStream({ match: 'uid:*', count: 1000 })) {
      for (const key of keys as string[]) ids.add(Number(/^uid:(\d+):(email|name)$/.exec(key)?.[1]));
    }
    ids.delete(Number.NaN);
    const accounts: ClassicAccount[] = [];
    for (const id of [...ids].sort((a, b) => a - b)) {
      const fields = await Promise.all(
        ['email', 'password', 'name', 'surname'].map((field) => this.redis.getBuffer(`uid:${id}:${field}`)),
      );
      const [email = '', password = '', name = '', surname = ''] = fields.map((bytes) =>
        bytes ? decode(bytes) : '',
      );
      accounts.push({
        id,
        email,
        password,
        name,
        surname,
        isIndexed: (await this.redis.get(`email:${email}:uid`)) === String(id),
      });
    }
    return accounts;
  }

  /** 0 in an early database, whose posts have no ids. */
  async lastPostId(): Promise<number> {
    return Math.max(...(await this.redis.mget('global:nextPostId', 'global:nextStatusId')).map(Number));
  }

  friends = (id: number) => this.ids(`uid:${id}:friends`);
  requests = (id: number) => this.ids(`uid:${id}:friendrequests`);
  likes = (postId: number) => this.ids(`status:${postId}:likes`);

  // Each list comes oldest first.
  statuses = async (id: number) => (await this.list(`uid:${id}:statuses`)).reverse();
  messages = async (id: number) => (await this.list(`uid:${id}:messages`)).reverse();
  comments = (postId: number) => this.list(`status:${postId}:comments`);

  private async ids(key: string): Promise<number[]> {
    return (await this.redis.smembers(key)).map(Number);
  }

  private async list(key: string): Promise<string[]> {
    return (await this.redis.lrangeBuffer(key, 0, -1)).map(decode);
  }
}
