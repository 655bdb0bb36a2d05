import { fork } from 'node:child_process';
import { once } from 'node:events';

/** A server process. A call that its death cuts off resolves to nothing. */
export class Instance {
  url = '';
  #child = undefined;
  #exit = undefined;

  constructor(options, now) {
    this.options = options;
    this.now = now;
  }

  async ensureRunning() {
    if (this.#child && !this.#child.killed) return;
    await this.#exit;
    const settings = JSON.stringify({ ...this.options, now: this.now() });
    this.#child = fork(new URL('server-process.ts', import.meta.url), [settings], {
      execArgv: ['--import', 'tsx'],
    });
    this.#exit = once(this.#child, 'exit').then(() => []);
    const [port] = await this.#reply();
    if (!port) throw new Error('The server did not start.');
    this.url = `http://127.0.0.1:${port}`;
  }

  #reply() {
    return Promise.race([once(this.#child, 'message'), this.#exit]);
  }

  #expectKilled(cause) {
    if (!this.#child.killed) throw new Error('The server failed by itself.', { cause });
  }

  kill() {
    this.#child?.kill('SIGKILL');
    return this.#exit;
  }

  /** Tells the server the time, and waits until it has done what is due. */
  async work() {
    if (this.#child.killed) return;
    this.#child.send(this.now(), () => {});
    if (!(await this.#reply()).length) this.#expectKilled();
  }

  async post(path, body) {
    const headers = path.startsWith('admin/') ? { Authorization: `Bearer ${this.options.adminKey}` } : {};
    let reply: object;
    try {
      const response = await fetch(`${this.url}/v1/${path}`, {
        method: 'POST',
        headers,
        body: JSON.stringify(body),
      });
      reply = { status: response.status, ...(await response.json()) };
    } catch (cause) {
      return this.#expectKilled(cause);
    }
    if (![200, 404, 409, 502, path === 'admin/transfer' && 400].includes(reply.status))
      throw new Error(`${path} answered ${JSON.stringify(reply)}`);
    return reply;
  }
}
