# Three sites, each with its own database, at ports 8081 to 8083. The last service gives them their jobs and prints the supply:
#   KEY=change-me ALLOT_SITE_SECRET=$(openssl rand -hex 16) docker compose -f examples/mesh/compose.yaml up --build
x-site: &site
  build: ../..
  restart: unless-stopped
  mem_limit: 1g

x-settings: &settings
  ALLOT_API_KEYS: ops:${KEY:?set it to an API key}
  ALLOT_SITE_SECRET: ${ALLOT_SITE_SECRET:?set it to a long random text}
  ALLOT_SITE_PEERS: north:7800,south:7800,east:7800

services:
  north:
    <<: *site
    environment: {<<: *settings, ALLOT_SITE_NAME: north, ALLOT_SITE_BIND: "north:7800"}
    ports: ["127.0.0.1:8081:8080"]
    volumes: [north:/data]
  south:
    <<: *site
    environment: {<<: *settings, ALLOT_SITE_NAME: south, ALLOT_SITE_BIND: "south:7800"}
    ports: ["127.0.0.1:8082:8080"]
    volumes: [south:/data]
  east:
    <<: *site
    environment: {<<: *settings, ALLOT_SITE_NAME: east, ALLOT_SITE_BIND: "east:7800"}
    ports: ["127.0.0.1:8083:8080"]
    volumes: [east:/data]
  example:
    image: eclipse-temurin:17-jdk
    depends_on:
      north: {condition: service_healthy}
      south: {condition: service_healthy}
      east: {condition: service_healthy}
    environment: {KEY: "${KEY}"}
    volumes: [".:/examples/mesh:ro"]
    working_dir: /
    command: [java, examples/mesh/ThreeSites.java, "http://north:8080", "http://south:8080", "http://east:8080"]

volumes:
  north:
  south:
  east:
