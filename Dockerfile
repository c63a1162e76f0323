ARG BUILD_IMAGE=eclipse-temurin:17-jdk
ARG RUN_IMAGE=eclipse-temurin:17-jre

FROM ${BUILD_IMAGE} AS build
WORKDIR /build
COPY mvnw pom.xml ./
COPY .mvn .mvn
COPY examples examples
COPY src src
RUN --mount=type=cache,target=/root/.m2 ./mvnw --batch-mode --no-transfer-progress -Dmaven.test.skip=true package

FROM ${RUN_IMAGE}
RUN useradd --uid 10001 --no-create-home allot && install --directory --owner=allot /data
COPY --from=build /build/target/allot.jar /tmp/allot.jar
# Class-data sharing needs unpacked jars. One trial start records the classes that a start loads.
RUN java -Djarmode=tools -jar /tmp/allot.jar extract --destination /app \
  && java --add-modules jdk.incubator.vector -XX:ArchiveClassesAtExit=/app/allot.jsa -Xlog:cds=off \
    -Dspring.context.exit=onRefresh -jar /app/allot.jar --allot.data-dir=/tmp/trial \
  && rm -rf /tmp/allot.jar /tmp/trial
USER 10001
# A published port needs all addresses, so the container does not start until it has keys or is told to be open.
ENV ALLOT_DATA_DIR=/data ALLOT_READY_FILE=/tmp/allot-ready SERVER_ADDRESS=0.0.0.0
VOLUME /data
# The second is open only for a site of a mesh.
EXPOSE 8080 7800
# By a file that the service keeps fresh, which works with any port, context path and TLS set-up.
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD find "$ALLOT_READY_FILE" -newermt '10 seconds ago' | grep -q . && kill -0 "$(tail -n 1 "$ALLOT_READY_FILE")"
ENTRYPOINT ["java", "--add-modules", "jdk.incubator.vector", "-XX:SharedArchiveFile=/app/allot.jsa", "-XX:MaxRAMPercentage=70", "-XX:+ExitOnOutOfMemoryError", "-jar", "/app/allot.jar"]
