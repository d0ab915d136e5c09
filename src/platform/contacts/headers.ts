import { fold } from '../text/fold.ts';

export type Column = 'name' | 'first' | 'middle' | 'last' | 'email';

const wordsIn = (text: string): string => (fold(text).match(/[\p{L}\p{M}]+/gu) ?? []).join(' ');
const anyOf = (headers: string): Set<string> => new Set(headers.split(',').map(wordsIn));

const NAME_HEADERS: [Column, Set<string>][] = [
  [
    'first',
    anyOf(`first name, firstname, first, given name, forename, vorname, prénom, voornaam, förnamn, fornavn, etunimi,
      imię, křestní jméno, keresztnév, prenume, primeiro nome, nome próprio, nombre de pila, adı, όνομα, имя, ім'я,
      名, 名字, שם פרטי, الاسم الأول`),
  ],
  ['middle', anyOf('middle name, additional name, weitere vornamen, segundo nombre, tussenvoegsel')],
  [
    'last',
    anyOf(`last name, lastname, last, surname, family name, nachname, familienname, nom de famille, apellido,
      apellidos, cognome, sobrenome, apelido, achternaam, efternamn, efternavn, etternavn, sukunimi, nazwisko,
      příjmení, vezetéknév, soyad, soyadı, επώνυμο, фамилия, прізвище, 姓, 姓氏, 성, שם משפחה, اسم العائلة`),
  ],
  [
    'name',
    anyOf(`name, names, full name, fullname, display name, contact name, member, member name, person, guest, parent,
      parent name, nom, nom complet, nombre, nombre completo, nome, nome completo, naam, namn, navn, nimi, jméno, név,
      nume, nama, imię i nazwisko, ad soyad, adı soyadı, isim, ονοματεπώνυμο, фио, 姓名, 氏名, 名前, 이름, שם, الاسم, नाम`),
  ],
];

const EMAIL =
  /\be?mail(s|adres+e?|address)?\b|courriel|correo|correio|\be ?post|sahkoposti|posta elettronica|почта|пошта|メール|邮箱|邮件|郵件|이메일|דוא ל|بريد|ईमेल/;

/** Google and Outlook put columns about an address beside it. */
const NOT_THE_ADDRESS = /\b(type?|label|display|angezeigter|mailing)\b|mailtyp/;

/** What a column with this header holds, if it is of any use. */
export function columnOf(header: string): Column | undefined {
  if (header.includes('@') || header.length > 50) return undefined;
  const words = wordsIn(header);
  const ofName = NAME_HEADERS.find(([, headers]) => headers.has(words))?.[0];
  return ofName ?? (EMAIL.test(words) && !NOT_THE_ADDRESS.test(words) ? 'email' : undefined);
}
