import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readContactFile, readContacts } from '../../src/platform/contacts/read-contacts.ts';

const shown = (entries) =>
  entries.map(({ skipped, text, name, email, unused }) =>
    skipped ? `${skipped}: ${text}` : [name, email, ...unused].join('|'),
  );
const people = (entries) => shown(entries.filter(({ skipped }) => !skipped));

const ADA = 'Ada Okafor|ada@example.org';
const BEN = 'Ben Lee|ben@example.org';

test.each([
  ['a line each', 'Ada Okafor <ada@example.org>\r\n\r\nBen Lee ben@example.org'],
  ['a To line', 'To: "Okafor, Ada" <ada@example.org>, Ben Lee\n <ben@example.org>,'],
  ['Outlook’s To line', "Okafor, Ada <ada@example.org>; 'Ben Lee' <ben@example.org>"],
  ['a numbered list', '1. Ada Okafor - ada@example.org\n2. Ben Lee (ben@example.org)'],
  ['one line', 'Ada Okafor ada@example.org, Ben Lee: mailto:ben@example.org.'],
  ['copied cells', '1\tAda\tOkafor\tada@example.org\t0171 555\n2\tBen\tLee\tben@example.org\t'],
  ['the address first', 'ada@example.org;Okafor, Ada\nben@example.org;Ben Lee'],
  ['a sep= line', 'sep=~\nName~Mail\nAda Okafor~ada@example.org\nBen Lee~ben@example.org'],
  [
    'German',
    'Klasse 4b;;\n;;\nName;Vorname;E-Mail-Adresse\nOkafor;Ada;ada@example.org\nLee;Ben;ben@example.org',
  ],
  ['Spanish', 'Correo electrónico,Apellidos,Nombre\nada@example.org,Okafor,Ada\nben@example.org,Lee,Ben'],
  ['Russian', 'Фамилия|Имя|Эл. почта\nOkafor|Ada|ada@example.org\nLee|Ben|ben@example.org'],
  ['a quote left open', 'Name,Email\n"Ada Okafor,ada@example.org\nBen Lee,ben@example.org'],
  [
    'Google Contacts',
    'First Name,Middle Name,Last Name,Notes,E-mail 1 - Label,E-mail 1 - Value\nAda,,Okafor,"Two\nlines",* Home,ada@example.org\nBen,,Lee,,,ben@example.org',
  ],
  [
    'Outlook',
    'Title,First Name,Last Name,E-mail Address,E-mail Type,E-mail Display Name\nDr,Ada,Okafor,ada@example.org,SMTP,Ada (ada@example.org)\n,Ben,Lee,ben@example.org,SMTP,',
  ],
])('a list is read from %s', (_, text) => {
  expect(people(readContacts(text))).toEqual([ADA, BEN]);
});

test.each([
  ['Ada\nGrandma Rose\nIsmail Mailer', ['Ada|', 'Grandma Rose|', 'Ismail Mailer|']],
  ['Ada, Ben, Cy', ['Ada|', 'Ben|', 'Cy|']],
  ['a@example.org; b@example.org c@example.org', ['|a@example.org', '|b@example.org', '|c@example.org']],
  ['Class 4b:\nAda\n0171 555', ['unreadable: Class 4b:', 'Ada|', 'unreadable: 0171 555']],
  ['Ada Okafor,ada@example.org,Lagos', [`${ADA}|Lagos`]],
  [
    'Our club\nName,Email\nAda Okafor,ada@example.org ::: a@example.org\nBen,ben at example\nCy,-\n42,',
    [
      'heading: Our club',
      'heading: Name, Email',
      `${ADA}|a@example.org`,
      'Ben|ben at example',
      'Cy|',
      'unreadable: 42',
    ],
  ],
])('nothing is left out of %j', (text, entries) => {
  expect(shown(readContacts(text))).toEqual(entries);
});

test('vCards are read as phones write them', () => {
  const cards = [
    'VERSION:2.1\nN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:M=C3=BCller;J=C3=\n=BCrgen;;;\nPHOTO;ENCODING=BASE64;JPEG:AAAA\n BB==\n\nEMAIL;HOME:j@example.org',
    'VERSION:2.1\nFN;CHARSET=windows-1251;QUOTED-PRINTABLE:=C8=E2=E0=ED',
    'VERSION:3.0\nFN:Okafor\\, Ada\nEMAIL;type=WORK:work@example.org\nitem1.EMAIL;type=INTERNET;type=pref:ada@exa\n mple.org',
    'VERSION:4.0\nFN:Zo\xc3\n \xab\nEMAIL;PREF=2:b@example.org\nEMAIL;LABEL="a:b";PREF=1:zoe@example.org',
    'VERSION:3.0\nTEL:555',
  ];
  const file = cards.map((card) => `BEGIN:VCARD\n${card}\nEND:VCARD\n`.replaceAll('\n', '\r\n')).join('');
  expect(shown(readContactFile(Buffer.from(file, 'latin1')).entries)).toEqual([
    'Jürgen Müller|j@example.org',
    'Иван|',
    `${ADA}|work@example.org`,
    'Zoë|zoe@example.org|b@example.org',
    'unreadable: vCard 5, 555',
  ]);
});

/** For code pages of one byte a letter. */
function encode(text, encoding) {
  const letters = new TextDecoder(encoding).decode(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    { stream: true },
  );
  return Buffer.from([...text].map((letter) => letters.indexOf(letter)));
}

test.each([
  ['windows-1252', ['José Muñoz', 'Søren O’Brien', 'Šárka Weiß']],
  ['windows-1250', ['Michał Wiśniewski', 'Bożena Dąbrowska']],
  ['windows-1250', ['Jiří Dvořák', 'Věra Černá']],
  ['windows-1254', ['Ayşe Yılmaz', 'Mehmet Doğan']],
  ['windows-1251', ['Иван Петров', 'Ольга Смирнова', 'Сергей Кузнецов']],
  ['windows-1253', ['Γιώργος Παπαδόπουλος', 'Μαρία Κωνσταντίνου', 'Ελένη Νικολάου']],
])('names in %s keep their letters, and the guess is owned up to', (encoding, names) => {
  const text = names.map((name, n) => `${name};p${n}@example.org`).join('\r\n');
  const { entries, isGuess } = readContactFile(encode(text, encoding));
  expect(entries.map(({ name }) => name)).toEqual(names);
  expect(isGuess).toBe(true);
});

test('Unicode is read with or without its mark', () => {
  for (const text of ['Zoë\tzoe@example.org', '\ufeffZoë\tzoe@example.org'])
    for (const bytes of [
      Buffer.from(text),
      Buffer.from(text, 'utf16le'),
      Buffer.from(text, 'utf16le').swap16(),
    ])
      expect(readContactFile(bytes)).toEqual({
        entries: [{ name: 'Zoë', email: 'zoe@example.org', unused: [] }],
        isGuess: false,
      });
});

test('other files are told apart', () => {
  expect(() => readContactFile(Buffer.from('PK\x03\x04abc'))).toThrow('workbook');
  expect(() => readContactFile(Buffer.from('%PDF-1.7'))).toThrow('not-text');
  expect(() => readContactFile(Buffer.from('ffd8ffe000104a46494600010100', 'hex'))).toThrow('not-text');
  expect(people(readContactFile(Buffer.from('Ada\0 Okafor,ada@example.org')).entries)).toEqual([ADA]);
});

test('whatever is typed around an address, it is shown', () => {
  const noise = fc
    .array(fc.constantFrom('Ada', 'Name', 'Email', 'b@example.org', '4', ',', ';', '\t', '"', '\n', ' '), {
      maxLength: 10,
    })
    .map((parts) => parts.join(' '));
  const property = fc.property(noise, noise, fc.boolean(), (before, after, isBracketed) => {
    const address = isBracketed ? '<z@example.org>' : 'z@example.org';
    expect(shown(readContacts(`${before} ${address} ${after}`)).join()).toContain('z@example.org');
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
