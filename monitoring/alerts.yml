# Prometheus alert rules for `cotiles serve`. Name this file under `rule_files`.
# Scrape the services of each graph in a job of their own, whose name starts with "cotiles".
groups:
  - name: cotiles
    rules:
      - alert: CotilesAbsent
        expr: absent(cotiles_active)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No service can be scraped. Check that one runs, and that Prometheus has its token.

      # A dead service has no metrics at all, so this starts from `up`, which Prometheus writes.
      - alert: CotilesNoWriter
        expr: count by (job) (up{job=~"cotiles.*"}) unless count by (job) (cotiles_active == 1)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No service is keeping this graph up to date. `cotiles status` shows who holds it.

      - alert: CotilesSeveralWriters
        expr: sum by (job) (cotiles_active) > 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Several services say that they write. Check that they name the same graph.

      - alert: CotilesDatabaseDown
        expr: cotiles_database_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Neo4j does not answer this service.

      - alert: CotilesStatusUnreadable
        expr: cotiles_database_up == 1 unless cotiles_backlog_interactions
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The graph's status cannot be read in time, so the lag is unknown. See the log.

      - alert: CotilesLagging
        expr: max by (job) (cotiles_lag_seconds) > 300
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The results are more than five minutes behind the interactions.

      - alert: CotilesJobFailing
        expr: sum by (job, name) (increase(cotiles_job_runs_total{result="failure"}[1h])) > 2
        labels: {severity: warning}
        annotations:
          summary: A job has failed several times within an hour. The log gives the cause.

      - alert: CotilesInteractionsLeftOut
        expr: max by (job) (cotiles_too_old_interactions + cotiles_unreadable_interactions) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Some interactions are not in the results. `cotiles status` gives the remedy.

      # This also fires for a graph that has never been verified, which has no timestamp.
      - alert: CotilesHistoryUnverified
        expr: >-
          count by (job) (cotiles_backlog_interactions)
          unless max by (job) (cotiles_verified_timestamp_seconds) > time() - 1800
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The history has not been verified lately, so edits to it may have gone unseen.
