# Prometheus alert rules for the tizen-checkout server. Add this file to `rule_files`.
# Scrape /metrics on every instance, with a key of the `read` role as the bearer token.
groups:
  - name: tizen-checkout
    rules:
      - alert: CheckoutDpiKeyRefused
        expr: checkout_dpi_key_refused == 1
        for: 5m
        labels: { severity: page }
        annotations:
          summary: DPI refuses the server's calls, so nobody can buy. Check DPI_SECURITY_KEY, appId and DPI_ZONE.
      - alert: CheckoutDpiFailing
        expr: >
          sum by (job) (rate(checkout_dpi_calls_total{result!="ok"}[15m]))
          / sum by (job) (rate(checkout_dpi_calls_total[15m])) > 0.5
        for: 15m
        labels: { severity: page }
        annotations:
          summary: Most calls to DPI fail. Subscribers keep their access meanwhile, but nobody can buy.
      - alert: CheckoutDatabaseDown
        expr: checkout_database_up == 0
        for: 2m
        labels: { severity: page }
        annotations:
          summary: The server cannot reach its database.
      - alert: CheckoutLoginKeysFailing
        expr: checkout_login_keys_failing == 1
        for: 15m
        labels: { severity: page }
        annotations:
          summary: The login's keys cannot be fetched from JWT_JWKS_URL. The last good ones are used for a day.
      # A counter has no series until it first counts, so `increase` alone would miss the first failure.
      - alert: CheckoutServerFault
        expr: >
          increase(checkout_requests_total{status="500"}[1h]) > 0
          or (checkout_requests_total{status="500"} unless checkout_requests_total offset 1h)
          or increase(checkout_job_runs_total{result="unexpected"}[1h]) > 0
          or (checkout_job_runs_total{result="unexpected"} unless checkout_job_runs_total offset 1h)
        labels: { severity: ticket }
        annotations:
          summary: A request or a job met a fault in the server or its set-up. The log has the cause.
      - alert: CheckoutNotificationRefused
        expr: >
          increase(checkout_requests_total{route=~"galaxy-store|wallet|stripe",status=~"4.."}[1h]) > 0
          or (checkout_requests_total{route=~"galaxy-store|wallet|stripe",status=~"4.."}
            unless checkout_requests_total offset 1h)
        labels: { severity: ticket }
        annotations:
          summary: A store's notification was refused. If it was genuine, check that store's key or secret.
      - alert: CheckoutJobsFailing
        expr: max by (job, kind) (checkout_jobs{state="retrying"}) > 0
        for: 2h
        labels: { severity: ticket }
        annotations:
          summary: Background work of this kind keeps failing, such as reading Stripe or sending to your webhook.
      - alert: CheckoutJobsGivenUp
        expr: max by (job, kind) (checkout_jobs{state="failed"}) > 0
        labels: { severity: ticket }
        annotations:
          summary: Background work of this kind was given up. The log says why.
      - alert: CheckoutJobsLate
        expr: max by (job, kind) (checkout_job_delay_seconds{kind!="import"}) > 6 * 3600
        labels: { severity: ticket }
        annotations:
          summary: Background work has waited for six hours. Raise REFRESH_RATE, or check that an instance does that work.
      - alert: CheckoutCustomersWithoutCountry
        expr: max by (job) (checkout_customers_without_country) > 0
        for: 1d
        labels: { severity: ticket }
        annotations:
          summary: Some customers' renewals and refunds cannot be read for want of a country. The console lists them.
      - alert: CheckoutBilledTwice
        expr: max by (job) (checkout_customers_billed_twice) > 0
        for: 1h
        labels: { severity: ticket }
        annotations:
          summary: Some viewers pay for two plans that give the same thing. The console lists them.
      - alert: CheckoutGalaxyCallsFailing
        expr: >
          sum by (job, call) (increase(checkout_galaxy_calls_total{result!="ok"}[2h])) > 0
          unless sum by (job, call) (increase(checkout_galaxy_calls_total{result="ok"}[2h])) > 0
        for: 3h
        labels: { severity: ticket }
        annotations:
          summary: Every call of this kind to the Galaxy Store fails, so phone purchases wait.
      - alert: CheckoutPurchasesHeld
        expr: max by (job) (checkout_galaxy_held) > 0 or max by (job) (checkout_stripe_held) > 0
        for: 1h
        labels: { severity: ticket }
        annotations:
          summary: Somebody has paid, and the server cannot tell who or for what. The console lists them.
