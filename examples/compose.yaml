# Two instances on one PostgreSQL, at ports 8081 and 8082:
#   ALLOT_API_KEYS=ops:secret POSTGRES_PASSWORD=other docker compose -f examples/compose.yaml up --build
x-allot: &allot
  build: ..
  restart: unless-stopped
  mem_limit: 3g
  depends_on:
    postgres:
      condition: service_healthy
  environment:
    ALLOT_API_KEYS: ${ALLOT_API_KEYS:?set it to name:secret}
    SPRING_DATASOURCE_URL: jdbc:postgresql://postgres/allot
    SPRING_DATASOURCE_USERNAME: allot
    SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:?set it to a password}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: allot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a password}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=allot]
      interval: 2s
      retries: 30
  first:
    <<: *allot
    ports: ["127.0.0.1:8081:8080"]
  second:
    <<: *allot
    ports: ["127.0.0.1:8082:8080"]

volumes:
  database:
