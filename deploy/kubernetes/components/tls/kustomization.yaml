# Turns on the gateway's TLS. First: kubectl create secret tls zika-tls --cert fullchain.pem --key key.pem
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - patch: |-
      apiVersion: apps/v1
      kind: Deployment
      metadata: { name: gateway }
      spec:
        template:
          spec:
            containers:
              - name: gateway
                env:
                  - { name: ZIKA_TLS_CERT, value: /etc/zika/tls/tls.crt }
                  - { name: ZIKA_TLS_KEY, value: /etc/zika/tls/tls.key }
                volumeMounts:
                  - { name: tls, mountPath: /etc/zika/tls, readOnly: true }
            volumes:
              - { name: tls, secret: { secretName: zika-tls } }
