// Plays sdb or tizen from a script of replies, and records its calls. It opens no connection.
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';

const [studio, tool, ...args] = process.argv.slice(2);
appendFileSync(join(studio, 'calls.jsonl'), `${JSON.stringify([tool, ...args])}\n`);

const replies = JSON.parse(readFileSync(join(studio, 'replies.json'), 'utf8'));
const command = args.find((arg) => Object.hasOwn(replies, arg));
const { say = '', exit = 0, signs = [], stays = false } = replies[command] ?? {};

if (command === 'package') {
  const app = args.at(-1);
  const files = readdirSync(app, { withFileTypes: true }).filter((entry) => entry.isFile());
  const entries = files.map(({ name }) => [name, readFileSync(join(app, name))]);
  const signatures = signs.map((name) => [name, Buffer.from('<Signature/>')]);
  const wgt = zipSync(Object.fromEntries([...entries, ...signatures]));
  writeFileSync(join(args[args.indexOf('-o') + 1], 'Named With Spaces.wgt'), wgt);
}

process.stdout.write(`${say}\r\n`);
process.exitCode = exit;
if (stays) setInterval(() => {}, 1000);
