import { sql } from 'kysely';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { PlatformConfig } from './config.js';
import type { Database } from './database/database.js';
import { tenantKey } from './database/keys.js';
import type { JobListener } from './jobs/scheduler.js';
import { standardOutputLog } from './log/standard-output.js';

const SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];

interface JobCounts {
  kind: string;
  /** Postgres gives counts as text. */
  due: number | string;
  retrying: number | string;
  failed: number | string;
  oldest: number | null;
}

/** Names get the prefix `checkout_`. */
export interface Metrics {
  counter(name: string, help: string, ...labels: string[]): Counter;
  gauge(name: string, help: string, ...labels: string[]): Gauge;
  /** Runs before each scrape, to set gauges. If it fails they keep their values, and `database_up` tells why. */
  onScrape(collect: () => unknown): void;
  onRequest(route: string, status: number, ms: number): void;
  onJobEnd: JobListener;
  /** In Prometheus's text format. */
  read(): Promise<string>;
}

/** Each server has a registry of its own, so that nothing clashes with a service that mounts it. */
export function createMetrics(config: PlatformConfig, database: Database): Metrics {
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
  const collectors: (() => unknown)[] = [countJobs];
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
      from checkout_jobs where queue = ${tenantKey(config)} group by kind`;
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
    counter: (...metric) => new Counter(named(...metric)),
    gauge: (...metric) => new Gauge(named(...metric)),
    onScrape: (collect) => void collectors.push(collect),
    onRequest(route, status, ms) {
      requests.inc({ route, status });
      requestSeconds.observe({ route }, ms / 1000);
    },
    onJobEnd: (kind, error) => jobRuns.inc({ kind, result: error?.code ?? 'ok' }),
    async read() {
      await Promise.allSettled(collectors.map(async (collect) => collect()));
      dropped.set(standardOutputLog().dropped());
      memory.set(process.memoryUsage.rss());
      return registry.metrics();
    },
  };
}
