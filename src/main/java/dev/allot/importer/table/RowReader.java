package dev.allot.importer.table;

import dev.allot.document.draft.JobDraft;

/** Makes agents of one kind of row. Its constructor checks that the table has the columns for that. */
interface RowReader {
    /** Checks the units of the columns, once their scales are known. */
    default void checkUnits(Amounts row) {}

    void add(String id, Amounts row);

    /** Puts the agents into the draft, with what there is to say about them. */
    void finish(JobDraft draft);
}
