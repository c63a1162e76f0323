/** Tables of agents. */
package dev.allot.importer.table;
