package dev.allot;

import dev.allot.cli.Commands;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.security.Security;
import java.time.Clock;
import java.time.Duration;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.context.annotation.Bean;

/** Starts the service, or runs a command. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
public class AllotApplication {
    public static void main(String[] args) {
        if (Commands.areIn(args)) {
            System.exit(Commands.run(args, System.in, new FileOutputStream(FileDescriptor.out), System.err));
        }
        // Java would remember a name's addresses for 30 s, and a peer that has moved would be found that much later.
        System.getProperties().putIfAbsent("sun.net.inetaddr.ttl", "2");
        if ("10".equals(Security.getProperty("networkaddress.cache.negative.ttl"))) {
            Security.setProperty("networkaddress.cache.negative.ttl", "2");
        }
        SpringApplication.run(AllotApplication.class, args);
    }

    @Bean
    Clock clock() {
        // Both databases keep microseconds, so a time reads back as it was written.
        return Clock.tick(Clock.systemUTC(), Duration.ofNanos(1000));
    }
}
