package dev.allot.job;

import com.zaxxer.hikari.HikariDataSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.stereotype.Component;

/** Keeps a frozen PostgreSQL from hanging this instance, and a frozen instance from locking jobs for the others. */
@Component
class PostgresTimeouts implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof HikariDataSource pool
                && String.valueOf(pool.getJdbcUrl()).startsWith("jdbc:postgresql:")) {
            pool.getDataSourceProperties().putIfAbsent("socketTimeout", "30");
            if (pool.getConnectionInitSql() == null) {
                pool.setConnectionInitSql("SET idle_in_transaction_session_timeout = '8s'");
            }
        }
        return bean;
    }
}
