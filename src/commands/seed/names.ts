import type { Choices, SeededRandom } from './random.ts';

/** Grouped so that a name and a surname sound right together. */
const TRADITIONS: Choices<{ names: Choices<string>; surnames: Choices<string> }> = [
  {
    names: words(
      'Ada Ben Clara Daniel Eleanor Frank Grace Harry Isla Jack Kate Liam Maeve Noah Olive Peter Rose Sam Tess Will',
    ),
    surnames: words(
      "Abbott Baker Carter Dawson Ellis Fletcher Gallagher Hughes Jenkins MacLeod Murphy O'Brien Parker Reid Shaw Turner Walsh Wright",
    ),
  },
  {
    names: words('José María Lucía Mateo Sofía Diego Inés Javier Camila Andrés Valentina João Beatriz Tiago'),
    surnames: words(
      'García Fernández López Martínez Muñoz Ortega Ramírez Silva Santos Pereira Gonçalves Castillo Navarro',
    ),
  },
  {
    names: words('Anne-Marie Chloé Élise François Hugo Léa Mathis Zoé Giulia Marco Chiara Luca'),
    surnames: words(
      "Dubois Lefèvre Moreau Girard Laurent Rousseau Bianchi D'Angelo Ferrari Ricci Romano Conti",
    ),
  },
  {
    names: words('Astrid Björn Freja Jonas Lena Lukas Maja Søren Katarzyna Łukasz Milan Tereza'),
    surnames: words(
      'Andersson Berg Fischer Hansen Müller Lindqvist Weiß Jansen Nowak Kowalczyk Horvat Wójcik',
    ),
  },
  {
    names: words('Aarav Ananya Divya Ishaan Kavya Meera Nikhil Priya Rohan Sana Vikram Zoya'),
    surnames: words('Banerjee Chopra Das Gupta Iyer Khan Mehta Nair Patel Rao Sharma Singh'),
  },
  {
    names: words('Amir Dalia Farah Hassan Karim Layla Nour Omar Yasmin Deniz Elif Emre'),
    surnames: words('Abbas Aziz Darwish Haddad Khalil Mansour Nasser Saleh Demir Kaya Şahin Yılmaz'),
  },
  {
    names: words('Abena Amara Chidi Femi Imani Kofi Kwame Ngozi Sipho Thandi Wanjiru Zuri'),
    surnames: words('Adeyemi Boateng Diallo Dlamini Eze Kamau Mensah Mwangi Ndlovu Okafor Osei Traoré'),
  },
  {
    names: words('Aiko Haruto Kenji Sakura Yuki Hana Ren Emi'),
    surnames: words('Itō Kobayashi Nakamura Satō Suzuki Tanaka Watanabe Yamamoto'),
  },
  {
    names: words('An Hương Linh Minh Thảo Tuấn Mai Đức'),
    surnames: words('Nguyễn Trần Lê Phạm Hoàng Võ Đặng Bùi'),
  },
  {
    names: words('Jing Mei Wei Xin Yan Hao Jun Lan'),
    surnames: words('Chen Huang Li Lin Liu Wang Wu Zhang'),
  },
];

function words(list: string): Choices<string> {
  const [first = '', ...rest] = list.split(' ');
  return [first, ...rest];
}

export function inventName(random: SeededRandom): { name: string; surname: string } {
  const { names, surnames } = random.pick(TRADITIONS);
  return { name: random.pick(names), surname: random.pick(surnames) };
}
