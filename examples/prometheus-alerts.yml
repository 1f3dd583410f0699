# Alerts for the service. They expect Prometheus to scrape it under the job name "chronomatch".
# docs/service.md says what to do about each.
groups:
  - name: chronomatch
    rules:
      - alert: ChronomatchDown
        expr: up{job="chronomatch"} == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The service does not answer."}
      - alert: ChronomatchFailing
        expr: chronomatch_problem{kind=~"store|clock|kafka_input|kafka_output"} == 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The service is not doing its job ({{ $labels.kind }}); /status says why."}
      - alert: ChronomatchDegraded
        expr: chronomatch_problem{kind!~"store|clock|kafka_input|kafka_output|suspended_rules"} == 1
        labels: {severity: warning}
        annotations: {summary: "The service has a problem ({{ $labels.kind }}); /status says which."}
      - alert: ChronomatchRuleSuspended
        expr: chronomatch_rule_suspended == 1
        labels: {severity: critical}
        annotations: {summary: "The rule {{ $labels.rule }} is suspended, and misses matches."}
      - alert: ChronomatchEdgesSetAside
        expr: increase(chronomatch_late_edges_total[10m]) + increase(chronomatch_ahead_edges_total[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "Edges came late or too far ahead, and were not matched; /late has them."}
      - alert: ChronomatchRuleSkipsEdges
        expr: increase(chronomatch_skipped_edges_total[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "The rule {{ $labels.rule }} cannot use some values, and skips their edges."}
      - alert: ChronomatchBadRecords
        expr: increase(chronomatch_bad_records_total[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "Some records were no edges."}
      - alert: ChronomatchKafkaLostRecords
        expr: increase(chronomatch_kafka_lost_records_total[1h]) > 0
        labels: {severity: critical}
        annotations: {summary: "Kafka deleted records before they were read."}
      - alert: ChronomatchKafkaRecordsCut
        expr: increase(chronomatch_kafka_too_large_records_total[1h]) > 0
        labels: {severity: warning}
        annotations: {summary: "Events or dead letters were too large for their topic, and went in short."}
      - alert: ChronomatchFallingBehind
        expr: chronomatch_kafka_lag_records > 100000 or chronomatch_kafka_unsent_events > 100000
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "The service does not keep up with Kafka."}
      - alert: ChronomatchWebhookBehind
        expr: chronomatch_problem{kind=~"webhook|webhook_refusals"} == 1 or chronomatch_webhook_unsent_events > 10000
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "The webhook does not take its events."}
      - alert: ChronomatchNoEdges
        expr: chronomatch_silent_seconds > 3600
        labels: {severity: warning}
        annotations: {summary: "No edge has been accepted for an hour."}
