# Set ZIKA_TOKEN and ZIKA_PASSWORD, then: docker compose -f deploy/compose.yaml up --build --scale silo=3
name: zika

services:
  silo:
    build: { context: .., dockerfile: deploy/Dockerfile }
    # A silo must tell the others an address that they can reach.
    entrypoint: [sh, -c, 'exec /app/zika silo --advertise "$$(hostname -i)"']
    environment:
      ZIKA_DATABASE: postgres://zika:${ZIKA_PASSWORD:?}@postgres/zika
      ZIKA_REDIS: redis:6379,password=${ZIKA_PASSWORD:?}
    depends_on: [postgres, redis]
    restart: unless-stopped
    stop_grace_period: 60s
    # .NET takes its heap limit from this.
    mem_limit: 8g

  gateway:
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: [gateway, --grpc, "0.0.0.0:7411", --http, "0.0.0.0:7412"]
    environment:
      ZIKA_REDIS: redis:6379,password=${ZIKA_PASSWORD:?}
      ZIKA_TOKEN: ${ZIKA_TOKEN:?}
    ports: ["127.0.0.1:7411:7411", "127.0.0.1:7412:7412"]
    depends_on: [silo]
    mem_limit: 2g
    restart: unless-stopped

  postgres:
    image: postgres:17
    environment: { POSTGRES_USER: zika, POSTGRES_PASSWORD: "${ZIKA_PASSWORD:?}" }
    volumes: ["postgres:/var/lib/postgresql/data"]
    restart: unless-stopped

  redis:
    image: redis:7
    command: [redis-server, --appendonly, "yes", --requirepass, "${ZIKA_PASSWORD:?}"]
    volumes: ["redis:/data"]
    restart: unless-stopped

volumes: { postgres: {}, redis: {} }
