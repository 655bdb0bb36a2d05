import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createAdaptorServer } from '@hono/node-server';
import type { Hono } from 'hono';
import { CommandError, UsageError } from '../tooling/error.js';

const HOST = '127.0.0.1';

export function parsePort(text: string, name = '--port'): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new UsageError(`${name} must be a whole number from 0 to 65535, not "${text}".`);
}

/** Without a host, it listens on every address of this computer. */
export async function startListening(app: Hono, port: number, host?: string): Promise<Server> {
  const server = createAdaptorServer({ fetch: app.fetch }) as Server;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw cause;
    const reason = code === 'EACCES' ? 'is not open to this user' : 'is already in use';
    throw new CommandError(`Port ${port} ${reason}. Choose another with --port N (after -- under npm run).`);
  }
  return server;
}

/** Serves an app to this computer alone, and resolves to its address. */
export async function listen(app: Hono, port: number): Promise<string> {
  const server = await startListening(app, port, HOST);
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
