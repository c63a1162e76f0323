/**
 * Reads the values of an .xlsx workbook's cells. Spreadsheet libraries expand shared formulas and size their tables by
 * what a file claims, so a small file can fill the heap. This reads only values, and counts all that it keeps.
 */
package dev.allot.importer.workbook;
