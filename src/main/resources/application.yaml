# docs/settings.md explains the settings under "allot".
allot:
  data-dir: ./data
  workers: 0
  threads: 0
  time-slice: 2s
  attempts: 5
  heartbeat: 5s
  example-on-start: true
  allow-open-access: false
  limits:
    body-size: 256MB
    nesting: 16
    agents: 2000000
    links: 20000000
    iterations: 1000000000
    time: 24h
    queue: 1000
    streams: 1000
    job-storage: 256MB
    request-memory: 0.3
    solver-memory: 0.45

spring:
  application.name: allot
  main.banner-mode: "off"
  lifecycle.timeout-per-shutdown-phase: 2s
  datasource:
    # The service closes H2 itself, after running jobs are handed back. The file is synced every second,
    # so space that has been dead for five is safe to reuse. Compacting on close has been reported to lose data.
    url: jdbc:h2:file:${allot.data-dir}/allot;DB_CLOSE_ON_EXIT=FALSE;RETENTION_TIME=5000;MAX_COMPACT_TIME=0;LOCK_TIMEOUT=10000;QUERY_CACHE_SIZE=64
    hikari:
      maximum-pool-size: 10
      connection-timeout: 3000
      validation-timeout: 1000
  jpa:
    open-in-view: false
    # Hibernate starts on the second core, beside the web server.
    bootstrap: async
    hibernate.ddl-auto: none
    properties.hibernate.jdbc.batch_size: 100
  aop.auto: false
  mvc:
    # A wait ends by its own timeout.
    async.request-timeout: -1
    formcontent.filter.enabled: false
  servlet.multipart:
    max-file-size: ${allot.limits.body-size}
    max-request-size: ${allot.limits.body-size}
  jackson.write.use-fast-double-writer: true

server:
  # These only shape the links in an answer to the one who sent them; access never depends on them.
  request.header.forwarded:
    strategy: framework
    naming: x-forwarded
    use-prefix: true
  compression:
    enabled: true
    mime-types: application/json,text/csv,text/html,text/css,text/javascript
  tomcat:
    # Also how long a reader may stall before it is dropped.
    connection-timeout: 20s
    # Many clients read no answer until they have sent their whole body, so a refused one is drained.
    max-swallow-size: 1GB

management:
  endpoints.web.exposure.include: health,prometheus
  endpoint.health:
    probes.enabled: true
    group.readiness:
      include: readinessState,db
      show-details: never

springdoc:
  paths-to-match: /api/**
  writer-with-order-by-keys: true
  override-with-generic-response: false
  swagger-ui.try-it-out-enabled: true

logging:
  pattern.correlation: "%replace([job %X{job}] ){'\\[job \\] ', ''}"
  level:
    com.github.kagkarlsson.scheduler: warn
    org.hibernate: warn
    # These two only remark that they do not know this version of H2.
    org.flywaydb: error
    com.github.kagkarlsson.scheduler.jdbc.AutodetectJdbcCustomization: error
    org.springdoc: error
