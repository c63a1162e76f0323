package dev.allot.job;

import dev.allot.testing.Database;

class H2StorageTest extends StorageContract {
    @Override
    Database database() {
        return Database.h2();
    }
}
