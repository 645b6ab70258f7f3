apiVersion: apps/v1
kind: StatefulSet
metadata: { name: redis }
spec:
  serviceName: redis
  selector:
    matchLabels: { app: zika-redis }
  template:
    metadata:
      labels: { app: zika-redis }
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      # The image's own user.
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: redis
          image: redis:7
          # The append-only file keeps the membership through a restart.
          args: [redis-server, --appendonly, "yes", --requirepass, "$(PASSWORD)"]
          env:
            - { name: PASSWORD, valueFrom: { secretKeyRef: { name: zika, key: password } } }
          readinessProbe: { tcpSocket: { port: 6379 } }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 1Gi } }
---
apiVersion: v1
kind: Service
metadata: { name: redis }
spec:
  selector: { app: zika-redis }
  ports:
    - { name: redis, port: 6379 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: redis }
spec:
  podSelector:
    matchLabels: { app: zika-redis }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app: zika-silo } }
        - podSelector: { matchLabels: { app: zika-gateway } }
      ports: [{ port: 6379 }]
