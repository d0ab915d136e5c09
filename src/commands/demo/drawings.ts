const [WIDTH, HEIGHT] = [1200, 800];

const times = (count: number, draw: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => draw(index)).join('');

const circle = (x: number, y: number, radius: number, fill: string, opacity = 1): string =>
  `<circle cx="${x}" cy="${y}" r="${radius}" fill="${fill}" opacity="${opacity}"/>`;

function scene(top: string, bottom: string, content: string): string {
  const sky = `<linearGradient id="sky" x2="0" y2="1"><stop stop-color="${top}"/><stop offset=".7" stop-color="${bottom}"/></linearGradient>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">${sky}<rect width="100%" height="100%" fill="url(#sky)"/>${content}</svg>`;
}

function ridge(height: number, roughness: number, seed: number, fill: string): string {
  const wave = (x: number): number =>
    Math.sin(x / 210 + seed) + Math.sin(x / 83 + seed * 3) / 3 + Math.sin(x / 31 + seed * 7) / 12;
  const points = times(WIDTH / 10 + 1, (step) => `${step * 10},${height + wave(step * 10) * roughness} `);
  return `<polygon points="0,${HEIGHT} ${points}${WIDTH},${HEIGHT}" fill="${fill}"/>`;
}

const sun = (x: number, y: number): string =>
  times(3, (ring) => circle(x, y, 170 - ring * 50, '#fff3d1', ring === 2 ? 1 : 0.25));

function hills(top: string, bottom: string, seed: number, fills: string[]): string {
  const ridges = fills.map((fill, index) => ridge(400 + index * 95, 55 - index * 8, seed + index * 2, fill));
  return scene(top, bottom, sun(250 + ((seed * 270) % 700), 320) + ridges.join(''));
}

function sunflower(x: number, y: number, size: number): string {
  const petals = times(
    16,
    (n) =>
      `<ellipse cy="-62" rx="17" ry="42" fill="${n % 2 ? '#f7b925' : '#fbd04a'}" transform="rotate(${n * 22.5})"/>`,
  );
  const stem =
    '<path d="M0 0q25 300 0 900" stroke="#4c7a3a" stroke-width="14" fill="none"/><path d="M10 230q60-90 130-50q-40 80-130 50m0 90q-60-90-130-50q40 80 130 50" fill="#5d9147"/>';
  return `<g transform="translate(${x} ${y}) scale(${size})">${stem}${petals}${circle(0, 0, 44, '#5d3a1c')}${circle(0, 0, 26, '#75491f')}</g>`;
}

function house(index: number): string {
  const wall = ['#e8b27d', '#d9826a', '#f1dcae', '#8fb0a0', '#c9a0b4'][index % 5];
  const windows = times(
    3,
    (n) =>
      `<rect x="${30 + (n % 2) * 95}" y="${35 + Math.floor(n / 2) * 100}" width="45" height="55" rx="4" fill="#fff4d6"/>`,
  );
  const shell = `<path d="M-12 0 100-95 212 0z" fill="#6b4a43"/><rect width="200" height="340" fill="${wall}"/><rect x="122" y="135" width="52" height="120" rx="5" fill="#55403c"/>`;
  return `<g transform="translate(${30 + index * 235} ${370 + (index % 2) * 25})">${shell}${windows}</g>`;
}

const wheel = (x: number): string =>
  `<circle cx="${x}" cy="520" r="145" stroke="#35302d" stroke-width="20"/>${times(9, (n) => `<path d="M${x - 135} 520h270" stroke="#a59c92" stroke-width="3" transform="rotate(${n * 20} ${x} 520)"/>`)}`;

const BICYCLE = `<rect y="660" width="1200" height="140" fill="#b9a88f"/><g fill="none" stroke-linecap="round" stroke-linejoin="round">${wheel(360)}${wheel(840)}
  <path d="M360 520 500 320h270L570 520zM570 520 480 265M840 520 750 240" stroke="#c8372d" stroke-width="22"/><path d="M435 260h95M750 240l-70-18" stroke="#35302d" stroke-width="26"/></g>${circle(570, 520, 34, '#35302d')}`;

/** The demo's pictures, as SVG. */
export const drawings = {
  dawn: hills('#7d8fc4', '#ffc9a0', 2, ['#c99aa6', '#97789a', '#62587f', '#393a5a']),
  morning: hills('#8fc3e0', '#f2f0d4', 5, ['#a9c4b4', '#7faa86', '#568a5f', '#356445']),
  autumn: hills('#f0b070', '#fbe6b8', 9, ['#e0a26c', '#c67a4c', '#96513a', '#5f342d']),
  sunflowers: scene(
    '#6fb4dd',
    '#e3f1ec',
    ridge(680, 20, 1, '#86b061') +
      times(7, (n) => sunflower(90 + n * 170, 210 + ((n * 137) % 290), 0.9 + ((n * 3) % 5) / 9)),
  ),
  bicycle: scene('#cfe3dc', '#f4ecd9', BICYCLE),
  lane: scene(
    '#9cc8e4',
    '#fbe9cc',
    `${sun(980, 170)}${ridge(420, 40, 4, '#a3bf98')}${times(5, house)}<rect y="640" width="1200" height="160" fill="#6f9460"/>`,
  ),
};

export type Drawing = keyof typeof drawings;

export type Looks = [background: string, skin: string, hair: string, hairSize: number];

export function portrait([background, skin, hair, hairSize]: Looks): string {
  const face = `${circle(200, 195, 88, skin)}<path d="M108 185a92 92 0 0 1 184 0q-70-10-110-55q-20 40-74 55" fill="${hair}"/>${circle(168, 200, 8, '#2b201b')}${circle(232, 200, 8, '#2b201b')}<path d="M172 234q28 26 56 0" stroke="#2b201b" stroke-width="8" stroke-linecap="round" fill="none"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400"><rect width="400" height="400" fill="${background}"/>${circle(200, 180, hairSize, hair)}${circle(200, 450, 160, '#fff6e8')}${face}</svg>`;
}
