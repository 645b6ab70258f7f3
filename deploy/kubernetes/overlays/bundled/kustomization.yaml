apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../../base, postgres.yaml, redis.yaml]
# components: [../../components/tls, ../../components/backlog-autoscaler]
# Copy secrets.env.example to secrets.env, and fill it in.
secretGenerator:
  - { name: zika, envs: [secrets.env] }
images:
  - { name: zikacluster, newName: registry.example.org/zikacluster, newTag: 0.2.0 }
