import { spawnSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findOnPath } from '../../scripts/process.mjs';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { tempDir } from '../support/temp-dir.js';
import { openShop } from './shop.js';

const RULES = join(PACKAGE_ROOT, 'monitoring/alerts.yml');
const rules = readFileSync(RULES, 'utf8');
const [STEADY, RISING, FROM_NOW] = ['1x1600', '0+1x1600', '_x1590 1x10'];

/** Each failure, as a series with a sample a minute, and the one alert that it must raise. */
const FAILURES = [
  ['DpiKeyRefused', 'dpi_key_refused', STEADY],
  ['DpiFailing', 'dpi_calls_total{result="dpi-refused"}', '0+9x1600'],
  ['DatabaseDown', 'database_up{instance="b"}', '0x1600'],
  ['LoginKeysFailing', 'login_keys_failing', STEADY],
  ['ServerFault', 'requests_total{route="sync",status="500"}', FROM_NOW],
  ['ServerFault', 'job_runs_total{result="unexpected"}', RISING],
  ['NotificationRefused', 'requests_total{route="galaxy-store",status="401"}', FROM_NOW],
  ['NotificationRefused', 'requests_total{route="stripe",status="400"}', RISING],
  ['JobsFailing', 'jobs{kind="events",state="retrying"}', STEADY],
  ['JobsGivenUp', 'jobs{kind="import",state="failed"}', STEADY],
  ['JobsLate', 'job_delay_seconds{kind="refresh"}', '0+60x1600'],
  ['CustomersWithoutCountry', 'customers_without_country', STEADY],
  ['BilledTwice', 'customers_billed_twice', STEADY],
  ['GalaxyCallsFailing', 'galaxy_calls_total{call="receipt",result="network"}', RISING],
  ['PurchasesHeld', 'galaxy_held', STEADY],
  ['PurchasesHeld', 'stripe_held', STEADY],
];
/** A good day, with a fault that is long over and viewers who mistype. */
const HEALTHY = [
  ['database_up', STEADY],
  ['dpi_calls_total{result="ok"}', RISING],
  ['requests_total{route="spend",status="500"}', STEADY],
  ['requests_total{route="sync",status="401"}', RISING],
  ['galaxy_calls_total{call="status",result="ok"}', RISING],
  ['job_delay_seconds{kind="import"}', '0+60x1600'],
];

function scenario(series, alerts) {
  return {
    name: series.at(-1)[0],
    interval: '1m',
    input_series: series.map(([name, values]) => ({ series: `checkout_${name}`, values })),
    promql_expr_test: [
      {
        expr: 'count by (alertname) (ALERTS{alertstate="firing"})',
        eval_time: '1600m',
        exp_samples: alerts.map((alert) => ({ labels: `{alertname="Checkout${alert}"}`, value: 1 })),
      },
    ],
  };
}

test.runIf(process.env.CI || findOnPath('promtool'))(
  'each failure raises its alert, and a good day none',
  () => {
    const tests = [
      scenario(HEALTHY, []),
      ...FAILURES.map(([alert, ...series]) => scenario([...HEALTHY, series], [alert])),
    ];
    const cwd = tempDir({
      'tests.json': JSON.stringify({ rule_files: [RULES], evaluation_interval: '5m', tests }),
    });
    const { status, stdout, stderr } = spawnSync('promtool', ['test', 'rules', 'tests.json'], {
      cwd,
      encoding: 'utf8',
    });
    expect(status, stdout + stderr).toBe(0);
    expect(new Set(rules.match(/(?<=alert: Checkout)\w+/g))).toEqual(
      new Set(FAILURES.map(([alert]) => alert)),
    );
  },
);

test('the rules name only metrics that the server has', async () => {
  const adminKey = 'k'.repeat(32);
  const { publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const shop = await openShop({
    adminKey,
    backgroundWork: false,
    auth: { mode: 'jwt', issuer: 'login', audience: 'store', jwksUrl: 'https://login.invalid/jwks' },
    galaxyStore: { publicKey: publicKey.export({ type: 'spki', format: 'pem' }), packageName: 'com.flix' },
    stripe: {
      secretKey: 'sk_test_none',
      webhookSecret: 'whsec_none',
      apiUrl: 'http://stripe.invalid',
      billedBy: 'flix.example',
      products: { prod_1: { entitlement: 'premium' } },
    },
  });
  const metrics = await (await shop.get('metrics', { Authorization: `Bearer ${adminKey}` })).text();
  for (const name of new Set(rules.match(/\bcheckout_\w+/g))) expect(metrics).toContain(`# HELP ${name} `);
});
