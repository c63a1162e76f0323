/** MATPOWER cases. */
package dev.allot.importer.matpower;
