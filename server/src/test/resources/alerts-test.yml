rule_files:
  - ../../../../examples/prometheus-alerts.yml
tests:
  - interval: 1m
    input_series:
      - {series: 'chronomatch_problem{kind="clock"}', values: 0 0 1 1 1 0}
      - {series: 'chronomatch_problem{kind="silence"}', values: 0 0 0 0 0 1}
      - {series: chronomatch_late_edges_total, values: 0 0 3 6 9 9}
      - {series: chronomatch_ahead_edges_total, values: 0 0 0 0 0 0}
      - {series: 'chronomatch_rule_suspended{rule="ring"}', values: 0 0 0 0 0 1}
    promql_expr_test:
      - expr: ALERTS
        eval_time: 1m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 4m
        exp_samples:
          - {labels: '{alertname="ChronomatchFailing"}', value: 1}
          - {labels: '{alertname="ChronomatchEdgesSetAside"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="ChronomatchDegraded"}', value: 1}
          - {labels: '{alertname="ChronomatchRuleSuspended"}', value: 1}
          - {labels: '{alertname="ChronomatchEdgesSetAside"}', value: 1}
