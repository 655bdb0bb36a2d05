import { sql } from 'kysely';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { toCheckoutError } from '../../base/error.js';
import type { Transport } from '../../dpi/types.js';
import type { ServerConfig } from '../config.js';
import type { Database } from '../database/database.js';
import type { OnRequest } from '../http/endpoint.js';
import { standardOutputLog } from '../log/standard-output.js';
import { queueOf } from '../scheduler/jobs.js';
import type { JobListener } from '../scheduler/types.js';

const SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];

interface JobCounts {
  kind: string;
  /** Postgres gives counts as text. */
  due: number | string;
  retrying: number | string;
  failed: number | string;
  oldest: number | null;
}

export interface Metrics {
  onRequest: OnRequest;
  onJobEnd: JobListener;
  /** The same transport, with its calls counted. */
  counting(transport: Transport): Transport;
  /** In Prometheus's text format. */
  read(): Promise<string>;
}

/** Each server has a registry of its own, so that nothing clashes with a service that mounts it. */
export function createMetrics(config: ServerConfig, database: Database): Metrics {
  const registry = new Registry();
  const named = (name: string, help: string, ...labelNames: string[]) => ({
    name: `checkout_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  const requests = new Counter(named('requests_total', 'Requests answered.', 'route', 'status'));
  const requestSeconds = new Histogram({
    ...named('request_seconds', 'How long requests took.', 'route'),
    buckets: SECONDS,
  });
  const dpiCalls = new Counter(
    named('dpi_calls_total', 'Calls to DPI, by whether it answered.', 'path', 'result'),
  );
  const jobRuns = new Counter(named('job_runs_total', 'Runs of background jobs.', 'kind', 'result'));
  const jobs = new Gauge(
    named('jobs', 'Jobs that are due, being retried or given up, on all instances.', 'kind', 'state'),
  );
  const delay = new Gauge(named('job_delay_seconds', 'How long the oldest due job has waited.', 'kind'));
  const databaseUp = new Gauge(named('database_up', '1 if the database answered this scrape.'));
  const dropped = new Gauge(named('log_lines_dropped', 'Log lines that standard output did not take.'));
  const memory = new Gauge(named('resident_memory_bytes', "The process's resident memory."));

  async function countJobs(): Promise<void> {
    const now = config.now();
    const counts = sql<JobCounts>`select kind, min(due_at) as oldest,
      count(*) filter (where due_at <= ${now}) as due,
      count(*) filter (where attempts > 0 and due_at is not null) as retrying,
      count(*) filter (where due_at is null) as failed
      from checkout_jobs where queue = ${queueOf(config)} group by kind`;
    const found = await database.query((db) => counts.execute(db)).catch(() => undefined);
    databaseUp.set(found ? 1 : 0);
    jobs.reset();
    delay.reset();
    for (const { kind, oldest, ...states } of found?.rows ?? []) {
      for (const [state, count] of Object.entries(states)) jobs.set({ kind, state }, Number(count));
      delay.set({ kind }, Math.max(0, now - (oldest || now)) / 1000);
    }
  }

  return {
    onRequest({ route, status, ms }) {
      requests.inc({ route, status });
      requestSeconds.observe({ route }, ms / 1000);
    },
    onJobEnd: (kind, error) => jobRuns.inc({ kind, result: error?.code ?? 'ok' }),
    counting: (transport) => async (path, request) => {
      try {
        const reply = await transport(path, request);
        dpiCalls.inc({ path, result: 'ok' });
        return reply;
      } catch (error) {
        dpiCalls.inc({ path, result: toCheckoutError(error).code });
        throw error;
      }
    },
    async read() {
      await countJobs();
      dropped.set(standardOutputLog().dropped());
      memory.set(process.memoryUsage.rss());
      return registry.metrics();
    },
  };
}
