package dev.allot.api.access;

import dev.allot.api.errors.ProblemDocument;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.firewall.RequestRejectedHandler;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.filter.CorsFilter;

/** Decides which requests get through. */
@Configuration(proxyBeanMethods = false)
class Access {
    private static final String[] PUBLIC = {
        "/",
        "/index.html",
        "/favicon.ico",
        "/console/**",
        "/webjars/**",
        "/swagger-ui.html",
        "/swagger-ui/**",
        "/v3/api-docs/**",
        "/v3/api-docs.yaml",
        "/actuator/health/**"
    };
    private static final String CONTENT_POLICY =
            "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    @Bean
    SecurityFilterChain rules(HttpSecurity http, AccessSettings access) {
        // There are no cookies or sessions for a forged request to ride on.
        http.csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .headers(headers -> headers.addHeaderWriter(Access::writeContentPolicy)
                        // It binds the whole domain for a year, which is for the proxy to decide.
                        .httpStrictTransportSecurity(strict -> strict.disable()));
        if (!access.allowedOrigins().isEmpty()) {
            http.cors(cors -> cors.configurationSource(
                    request -> ForeignSiteFilter.isFromOwnPage(request) ? null : crossOrigin(access)));
        }
        if (!access.hasKeys()) {
            return http.addFilterBefore(new ForeignSiteFilter(access), CorsFilter.class)
                    .build();
        }
        return http.addFilterBefore(
                        new BearerKeyFilter(new ApiKeys(String.join(",", access.apiKeys()))),
                        AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(requests -> requests
                        // These continue a request that was let in.
                        .dispatcherTypeMatchers(DispatcherType.ASYNC, DispatcherType.ERROR)
                        .permitAll()
                        .requestMatchers(PUBLIC)
                        .permitAll()
                        .anyRequest()
                        .authenticated())
                .exceptionHandling(failures -> failures.authenticationEntryPoint((request, response, failure) -> {
                    response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
                    ProblemDocument.send(
                            HttpStatus.UNAUTHORIZED,
                            "This service needs a valid API key; send it as 'Authorization: Bearer <secret>'.",
                            request,
                            response);
                }))
                .build();
    }

    private static void writeContentPolicy(HttpServletRequest request, HttpServletResponse response) {
        boolean swagger = request.getServletPath().startsWith("/swagger-ui/");
        response.setHeader(
                "Content-Security-Policy",
                swagger ? CONTENT_POLICY + "; style-src 'self' 'unsafe-inline'" : CONTENT_POLICY);
    }

    private static CorsConfiguration crossOrigin(AccessSettings access) {
        CorsConfiguration cors = new CorsConfiguration();
        cors.setAllowedOrigins(access.allowedOrigins());
        cors.setAllowedMethods(List.of("GET", "POST", "PUT", "DELETE"));
        cors.addAllowedHeader(CorsConfiguration.ALL);
        cors.setExposedHeaders(List.of(HttpHeaders.LOCATION, HttpHeaders.RETRY_AFTER));
        return cors;
    }

    @Bean
    RequestRejectedHandler malformedRequests() {
        return (request, response, rejection) -> ProblemDocument.send(
                HttpStatus.BAD_REQUEST,
                "The request's method, path or a header has characters that are not allowed there.",
                request,
                response);
    }

    /** There are no passwords. Without this bean Spring Boot would make one up and log it. */
    @Bean
    UserDetailsService noUsers() {
        return new InMemoryUserDetailsManager();
    }
}
