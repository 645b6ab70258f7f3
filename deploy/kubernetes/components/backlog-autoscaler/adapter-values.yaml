# Values for the Helm chart of prometheus-adapter. Every gateway reports the whole cluster, so the rule takes their maximum.
rules:
  external:
    - seriesQuery: '{__name__=~"zika_waiting_members|zika_unfinished_jobs",namespace!=""}'
      resources:
        overrides:
          namespace: { resource: namespace }
      metricsQuery: max(<<.Series>>{<<.LabelMatchers>>})
