import { INSIDE_A_WORD } from './invisible.ts';

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

const KOREAN_TITLE =
  anyOf(`님 씨 선생 쌤 언니 오빠 누나 선배 후배 엄마 아빠 어머 아버 할머 할아버 이모 고모 삼촌
  교수 사장 회장 대표 부장 과장 팀장 대리`);
const KOREAN_PARTICLE =
  anyOf(`아 야 여 이 가 은 는 을 를 의 와 과 랑 도 만 로 으로 에 에게 께 한테 서 하고 보다 처럼
  부터 까지 밖에 마저 조차 마다 만큼 같이 더러 보고 뿐 나 든 라 라고 라면 네 들 요 예요 에요 였어 입니다 인데 군 양 형`);
const JAPANESE = anyOf(`さん さま ちゃん ちゃま くん きゅん たん どの せんせい せんぱい たち
  は が を に へ と も の で や から まで より って だ`);
const THAI = anyOf('ครับ คับ ค่ะ คะ ค่า จ้ะ จ๊ะ จ้า จ๋า นะ ฮะ');

/**
 * Scripts that write the next word straight after a name, each with what may follow in the same script.
 * Anything else would make a longer name, as "@さくらこ" is not さくら.
 */
const SCRIPTS: { letter: RegExp; ending?: RegExp }[] = [
  {
    letter: /\p{sc=Hangul}/u,
    ending: new RegExp(String.raw`^(?:이?${KOREAN_TITLE}|${KOREAN_PARTICLE}{1,4}(?!\p{sc=Hangul}))`, 'u'),
  },
  { letter: /\p{sc=Han}/u, ending: /^/ },
  { letter: /\p{sc=Hira}/u, ending: new RegExp(`^${JAPANESE}`) },
  { letter: /[\p{sc=Kana}ーｰ]/u, ending: /^(?:サン|サマ|チャン|クン)/ },
  { letter: /\p{sc=Thai}/u, ending: new RegExp(`^${THAI}`) },
  { letter: /[\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u },
];

const SPLIT_BY_DICTIONARY = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const ROMANISED_TITLE = /^-(?:san|sama|chan|kun|sensei|senpai|ssi|nim)(?!\p{L})/u;
const UNSEEN = new RegExp(INSIDE_A_WORD, 'gu');

const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });

/** Whether a name may end after the first `length` units of a text: "Ann" does in "Ann님", but not in "Anna". */
export function endsName(text: string, length: number): boolean {
  const [name, rest] = [text.slice(0, length).replace(UNSEEN, ''), text.slice(length).replace(UNSEEN, '')];
  if (/^[\p{M}\u1160-\u11ffﾞﾟ]/u.test(rest)) return false;
  if (!/^-?[\p{L}\p{N}]/u.test(rest) || ROMANISED_TITLE.test(rest)) return true;
  const [last, next] = [[...name].at(-1) ?? '', [...rest][0] ?? ''];
  const [script, nextScript] = [last, next].map((one) => SCRIPTS.find(({ letter }) => letter.test(one)));
  if (script !== nextScript) return true;
  if (script?.ending?.test(rest.normalize('NFC'))) return true;
  return (
    SPLIT_BY_DICTIONARY.test(last) &&
    segmenter.segment(name + rest).containing(name.length)?.index === name.length
  );
}
