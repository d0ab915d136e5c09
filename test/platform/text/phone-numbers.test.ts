import fc from 'fast-check';
import { expect, test } from 'vitest';
import { maskPhoneNumbers } from '../../../src/platform/text/phone-numbers.ts';

test.each([
  ['+44 7700 900123', '+••• ••23'],
  ['\u202a+1 (202) 555\u20110143\u202c', '\u202a+••• ••43\u202c'],
  ['Ada added +44\u00a07700\u00a0900123 and +44 7700 900456', 'Ada added +••• ••23 and +••• ••56'],
  ['Thanks @447700900123!', 'Thanks @••• ••23!'],
  ['Ring (020) 7946 0018 or 555-0143.', 'Ring ••• ••18 or ••• ••43.'],
  ['06.12.34.56.78', '••• ••78'],
  ['8 (4852) 12-11-22', '••• ••22'],
  ['+852 2012-2020', '+••• ••20'],
  ['٠٧٧٠٠ ٩٠٠١٢٣', '••• ••٢٣'],
  ['https://wa.me/447700900123', 'https://wa.me/••• ••23'],
  ['https://example.org/send?phone=447700900123', 'https://example.org/send?phone=••• ••23'],
  ['+44 7700 900123.vcf', '+••• ••23.vcf'],
  ['Plumber_07700_900456.pdf', 'Plumber_••• ••56.pdf'],
  ['*Ring 07700* _900123 now_', '*Ring ••• ••23 now_'],
  ['On 14/03/2024 07700 900123 rang', 'On 14/03/2024 ••• ••23 rang'],
])('the number in %s is hidden', (text, masked) => {
  expect(maskPhoneNumbers(text)).toBe(masked);
});

test.each([
  'IMG-20240314-WA0001.jpg',
  'IMG_20240314_210509.jpg',
  '00000012-PHOTO-2024-03-14-21-05-09.jpg',
  'On 14.03.2024 21:05, 2024-03-14 or 3/14/24 10:30',
  '١٤/٠٣/٢٠٢٤',
  'School 2019-2020, open 10.30-12.30, costs 12,500',
  'Location: https://maps.google.com/?q=48.858370,2.294481',
  'We are at 48.858370, 2.294481',
  'https://example.org/article/123456789',
])('%s is left alone', (text) => {
  expect(maskPhoneNumbers(text)).toBe(text);
});

test('an international number is hidden however it is spaced, and hiding twice changes nothing', () => {
  const group = fc.tuple(fc.constantFrom('', ' ', '-', '\u00a0', '\u2011'), fc.stringMatching(/^\d{3,4}$/));
  const property = fc.property(fc.array(group, { minLength: 2, maxLength: 3 }), (groups) => {
    const masked = maskPhoneNumbers(`Call +44${groups.flat().join('')} now`);
    expect(masked).toMatch(/^Call \+••• ••\d\d now$/);
    expect(maskPhoneNumbers(masked)).toBe(masked);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
