import { networkInterfaces } from 'node:os';
import type { Config } from '../../config/config.ts';
import { hostAndPort, isLoopback } from '../../platform/https/addresses.ts';

/** Those of containers, virtual machines and VPNs, which a phone at home cannot reach. */
const VIRTUAL = /^(docker|br-|veth|virbr|vmnet|vboxnet|bridge|lx[cd]br|podman|cni|u?tun|tap|wg|tailscale|zt)/;
/** The ranges that home routers hand out, the likeliest first. */
const HOME_RANGES = [/^192\.168\./, /^10\./, /^172\.(1[6-9]|2\d|3[01])\./, /^(?!169\.254\.)/];

export const isEverywhere = (host: string): boolean => host === '0.0.0.0' || host === '::';

/** The address by which other devices at home most likely reach this machine. */
export function homeAddress(interfaces = networkInterfaces()): string | undefined {
  const addresses = Object.entries(interfaces)
    .filter(([name]) => !VIRTUAL.test(name))
    .flatMap(([, entries]) => entries ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address);
  return HOME_RANGES.flatMap((range) => addresses.filter((address) => range.test(address)))[0];
}

export function lanUrl(host: string, port: number): string | undefined {
  const address = isEverywhere(host) ? homeAddress() : host;
  return address && new URL(`http://${hostAndPort(address, port)}`).origin;
}

/** The settings for serving the home network, over plain HTTP. */
export function onLan(config: Config): Config {
  const host = isLoopback(config.host) ? '0.0.0.0' : config.host;
  // An https address would make the cookie Secure, and nobody could log in.
  const typedUrl = config.publicUrl?.startsWith('http:') ? config.publicUrl : undefined;
  // An invitation has to open on a phone, even if the admin made it at localhost.
  const publicUrl = typedUrl ?? (config.port ? lanUrl(host, config.port) : undefined);
  return { ...config, host, publicUrl, lan: true, https: undefined, guardFirstAccount: true };
}
