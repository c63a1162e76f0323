/** A file on its way in, and what the import is told about it. */
package dev.allot.importer.file;
