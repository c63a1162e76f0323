/** Reads other people's files as jobs. */
package dev.allot.importer;
