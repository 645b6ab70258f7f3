# Scales the silos on the waiting work as well as on their processors. It needs Prometheus to scrape the gateways, and
# prometheus-adapter with the rules in adapter-values.yaml. Without them the silos would never scale in.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: { kind: HorizontalPodAutoscaler, name: silo }
    patch: |-
      - op: add
        path: /spec/metrics/-
        value:
          type: External
          external:
            metric: { name: zika_waiting_members }
            target: { type: AverageValue, averageValue: 5M }
      # A fit is slow and has few members, so jobs count too.
      - op: add
        path: /spec/metrics/-
        value:
          type: External
          external:
            metric: { name: zika_unfinished_jobs }
            target: { type: AverageValue, averageValue: "8" }
