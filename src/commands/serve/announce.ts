import type { Config } from '../../config/config.ts';
import type { Fakebook } from '../../fakebook/fakebook.ts';
import { hostAndPort } from '../../platform/https/addresses.ts';
import { isEverywhere, lanUrl } from './lan.ts';
import type { Serving } from './web-server.ts';

async function qrCode(text: string): Promise<string> {
  const { default: qrcode } = await import('qrcode');
  return qrcode.toString(text, { type: 'terminal', small: true });
}

/** Tells the terminal where the network is, and how to become its admin if it has none. */
export async function announce(
  fakebook: Fakebook,
  config: Config,
  { address, port }: Serving['address'],
): Promise<void> {
  const ownUrl = `http://${hostAndPort(isEverywhere(address) ? 'localhost' : address, port)}`;
  const homeUrl = config.lan ? (config.publicUrl ?? lanUrl(address, port)) : undefined;
  const url = config.https?.origin ?? homeUrl;
  const path = await fakebook.accounts.firstAccountPath();
  const link = path && (url ?? config.publicUrl ?? ownUrl) + path;

  const elsewhere = isEverywhere(address) ? " (and on this machine's other addresses)" : '';
  const lines = [
    `Fakebook is running at ${url ?? ownUrl + elsewhere}`,
    homeUrl && `On a phone on the same Wi-Fi, scan this:\n${await qrCode(link ?? homeUrl)}`,
    config.lan && !homeUrl && 'This machine is on no home network. Connect it, and start Fakebook again.',
    link && `Make the first account, which is the admin, at ${link}`,
  ];
  console.log(lines.filter(Boolean).join('\n'));
}
