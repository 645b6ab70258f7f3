apiVersion: apps/v1
kind: Deployment
metadata: { name: gateway }
spec:
  replicas: 2
  selector:
    matchLabels: { app: zika-gateway }
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata:
      labels: { app: zika-gateway }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "7413" }
    spec:
      # Longer than the host's own shutdown, so that calls under way can end.
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: gateway
          image: zikacluster
          args: [gateway, --grpc, "$(LISTEN):7411", --http, "$(LISTEN):7412", --monitor, "$(LISTEN):7413"]
          env:
            - { name: LISTEN, value: 0.0.0.0 }
            - { name: ZIKA_REDIS, valueFrom: { secretKeyRef: { name: zika, key: redis } } }
            - { name: ZIKA_TOKEN, valueFrom: { secretKeyRef: { name: zika, key: token } } }
          ports:
            - { name: grpc, containerPort: 7411 }
            - { name: http, containerPort: 7412 }
            # Plain HTTP even when the other two have TLS.
            - { name: monitor, containerPort: 7413 }
          startupProbe: { httpGet: { path: /healthz, port: monitor }, periodSeconds: 2, failureThreshold: 90 }
          readinessProbe: { httpGet: { path: /readyz, port: monitor }, periodSeconds: 5, timeoutSeconds: 4 }
          livenessProbe: { httpGet: { path: /healthz, port: monitor }, periodSeconds: 10, timeoutSeconds: 4, failureThreshold: 6 }
          # .NET takes its heap limit from the memory limit.
          # No CPU limit: a throttled process fails the cluster's own probes.
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 2Gi }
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
metadata: { name: gateway }
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: zika-gateway }
---
apiVersion: v1
kind: Service
metadata: { name: gateway }
spec:
  selector: { app: zika-gateway }
  ports:
    - { name: grpc, port: 7411 }
    - { name: http, port: 7412 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: gateway }
spec:
  podSelector:
    matchLabels: { app: zika-gateway }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 7411 }, { port: 7412 }, { port: 7413 }]
