import { isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';

export const isLoopback = (host: string): boolean => /^(127\.[\d.]+|\[?::1\]?|(.+\.)?localhost)$/.test(host);

export const hostAndPort = (host: string, port: number): string =>
  `${isIPv6(host) ? `[${host}]` : host}:${port}`;

export const isOwnAddress = (address: string): boolean =>
  Object.values(networkInterfaces()).some((entries) => entries?.some((entry) => entry.address === address));
