package dev.allot.job;

import dev.allot.testing.Database;

class PostgresStorageTest extends StorageContract {
    @Override
    Database database() {
        return Database.postgres();
    }
}
