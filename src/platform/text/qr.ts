/** A QR code as inline SVG. It has no style attribute, which the Content-Security-Policy would refuse. */
export async function qrSvg(text: string): Promise<string> {
  const { default: qrcode } = await import('qrcode');
  return qrcode.toString(text, { type: 'svg', margin: 4, width: 200 });
}
