apiVersion: apps/v1
kind: Deployment
metadata: { name: silo }
spec:
  selector:
    matchLabels: { app: zika-silo }
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata:
      labels: { app: zika-silo }
    spec:
      # Longer than the host's own shutdown, so that checkpoints are saved.
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: silo
          image: zikacluster
          args: [silo, --advertise, "$(POD_IP)", --http, "$(LISTEN):7413"]
          env:
            - { name: LISTEN, value: 0.0.0.0 }
            - { name: POD_IP, valueFrom: { fieldRef: { fieldPath: status.podIP } } }
            - { name: ZIKA_THREADS, value: "4" }
            - { name: ZIKA_RETENTION_DAYS, value: "90" }
            - { name: ZIKA_DATABASE, valueFrom: { secretKeyRef: { name: zika, key: database } } }
            - { name: ZIKA_REDIS, valueFrom: { secretKeyRef: { name: zika, key: redis } } }
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: http, containerPort: 7413 }
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 90 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, periodSeconds: 5, timeoutSeconds: 4 }
          livenessProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 10, timeoutSeconds: 4, failureThreshold: 6 }
          # .NET takes its heap limit from the memory limit.
          # No CPU limit: a throttled process fails the cluster's own probes.
          resources:
            requests: { cpu: "4", memory: 2Gi }
            limits: { memory: 8Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: silo }
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: zika-silo }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: { name: silo }
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: silo }
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: Utilization, averageUtilization: 70 } }
  behavior:
    # One at a time, so that each silo has saved its checkpoints and left before the next is told to.
    scaleDown:
      stabilizationWindowSeconds: 300
      policies: [{ type: Pods, value: 1, periodSeconds: 60 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: silo }
spec:
  podSelector:
    matchLabels: { app: zika-silo }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app: zika-silo } }
      ports: [{ port: 11111 }]
    - from:
        - podSelector: { matchLabels: { app: zika-gateway } }
      ports: [{ port: 30000 }]
