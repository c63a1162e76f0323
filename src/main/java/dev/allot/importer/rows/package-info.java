/** Rows of text, whatever file holds them, and the numbers and units in them. */
package dev.allot.importer.rows;
